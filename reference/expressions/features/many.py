"""Any number of bindings, parameters and operands, zero too."""

from collections.abc import Iterator

from reference.core.catalogue import mistake, variant
from reference.core.semantics import Premises, Tail
from reference.core.shrinking import rewritten, without_item, without_one
from reference.core.trees import Node
from reference.expressions.evaluator import Environment
from reference.expressions.feature import Feature
from reference.expressions.features import mutual_recursion
from reference.expressions.features.let import Let, LetRules
from reference.expressions.features.letrec import Letrec
from reference.expressions.features.procedures import Call, Proc, ProcedureRules
from reference.expressions.generator import ExpressionGenerator
from reference.expressions.nameless import Translator
from reference.expressions.syntax import Binder, Program, Ribs
from reference.expressions.values import Closure, Value


class ManyGenerator(ExpressionGenerator):
    def how_many(self) -> int:
        return self.random.weighted([(1, 0), (9, 1), (7, 2), (1, 3)])


def shrinks(node: Node) -> Iterator[Node]:
    match node:
        case Let(names, values, body) if type(node) is Let:
            yield from without_one(node, "names", "values")
            if type(body) is Let and not set(names) & set(body.names):
                yield Let(names + body.names, values + body.values, body.body)
        case Proc():
            yield from without_one(node, "names")
        case Call():
            yield from without_one(node, "rands")
    if type(node) in (Program, Let, Letrec, Call):
        yield from (_without_parameter(node, index) for index in range(3 if type(node) is Program else 2))


def _without_parameter(root: Node, index: int) -> Node:
    """Remove it from procedures and calls together, so that their counts still agree."""

    def shortened(node: Node) -> Node:
        if isinstance(node, Proc):
            return without_item(node, index, "names")
        return without_item(node, index, "rands") if isinstance(node, Call) else node

    return rewritten(root, shortened)


class SequentialLet(LetRules):
    def let(self, exp: Let, env: Environment) -> Premises:
        for name, value in zip(exp.names, exp.values, strict=True):
            env = self.extend_env((name,), [(yield value, env)], env)
        return Tail(exp.body, env)


class ZippedOperands(ProcedureRules):
    def check_arity(self, exp: Call, wanted: int, given: int) -> None:
        """Check nothing: whichever list is longer loses its end."""

    def body_env(self, closure: Closure, arguments: list[Value], caller: Environment) -> Environment:
        rib = super().body_env(closure, arguments, caller)
        size = min(len(rib.names), len(rib.values))
        rib.names, rib.values = rib.names[:size], rib.values[:size]
        return rib


class SpareOperandsIgnored(ZippedOperands):
    def check_arity(self, exp: Call, wanted: int, given: int) -> None:
        ProcedureRules.check_arity(self, exp, wanted, min(given, wanted))


class NoEmptyRib(Translator):
    after: str

    def ribs(self, exp: Node) -> Ribs:
        skips = isinstance(exp, Binder) and exp.rule == self.after and not exp.names
        return [(part, [] if skips else ribs) for part, ribs in super().ribs(exp)]


class BackwardRib(Translator):
    def ribs(self, exp: Node) -> Ribs:
        return [(part, [names[::-1] for names in ribs]) for part, ribs in super().ribs(exp)]


FEATURE = Feature(
    "many",
    "any number of bindings, parameters and operands, as in elc",
    includes=[mutual_recursion.FEATURE],
    phrases={
        "bindings": '(NAME "=" expression)*',
        "operands": "expression*",
        "parameters": "_names",
        "_names": "NAME*",
    },
    generator=ManyGenerator,
    faulty_templates=["(proc (a) a {} 8)", "(proc (a) {})"],
    shrinks=shrinks,
    corners=[
        "let a = $a b = $b c = $c in -(-(a, c), -(c, b))",
        "(((proc (a) proc () proc (b) -(a, b) $a)) $b)",
    ],
    mistakes=[
        mistake(
            "sequential-let",
            "In your `let`, a right side sees the names to its left. All the right sides of one `let` belong"
            " to the environment outside it, and the names come into being together, for the body.",
            variant(SequentialLet),
        ),
        mistake(
            "unchecked-arity",
            "A call with the wrong number of operands goes ahead, where it should be an error. Pairing two"
            " lists can drop the end of the longer one without a word.",
            variant(ZippedOperands, "proc"),
            variant(SpareOperandsIgnored, "proc"),
        ),
    ],
    probes=[
        # What does a right side see?
        "let a = 1 in let a = 2 b = a in b",
        "let a = 3 b = 4 in let a = b b = a in b",
        "let a = 5 b = a in b",
        # Are operands counted?
        *("(proc (a) a 1 2)", "(proc () 3 4)", "(proc (a) 5)"),
        "(proc (a b) a 6 7)",
        "(proc () 8)",
    ],
    mistranslations=[
        mistake(
            "missing-empty-rib",
            "A form that binds no names adds no rib in your translator. Every binding form adds one, even if"
            " empty.",
            *(variant(NoEmptyRib, word, after=word) for word in ("let", "proc")),
        ),
        mistake(
            "reversed-rib",
            "Your positions count from the last name of a rib. The name that is written first has"
            " position 0.",
            variant(BackwardRib),
        ),
    ],
    translation_probes=[
        *("let a = 1 b = 2 in b", "let a = 1 b = 2 c = 3 in -(a, c)"),
        *("let a = 1 in let in a", "let a = 1 in let in let in a"),
        *("let a = 1 in proc () a", "let a = 1 in proc () proc () a"),
    ],
)
