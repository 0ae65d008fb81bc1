# Farid is a made-up student: a last-minute edit lost a colon, so Python cannot load his file.
from syntax import ConstExp, DiffExp, VarExp, parse


def value_of(exp, env):
    if isinstance(exp, ConstExp):
        return exp.num
    if isinstance(exp, VarExp)
        return env[exp.var]
    if isinstance(exp, DiffExp):
        return value_of(exp.exp1, env) - value_of(exp.exp2, env)
    raise NotImplementedError


def run(source):
    return value_of(parse(source), {})
