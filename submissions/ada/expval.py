# Ada is a made-up student.
from dataclasses import dataclass


class EvalError(Exception):
    pass


@dataclass
class NumVal:
    num: int


@dataclass
class BoolVal:
    flag: bool


@dataclass
class ProcVal:
    params: list
    body: tuple
    env: object


def checked(val, kind):
    if not isinstance(val, kind):
        raise EvalError(f"expected a {kind.__name__}, got a {type(val).__name__}")
    return val
