"""How a returned value is read. One student gives, for each case, the Python expression in its table."""

import json

import pytest

from tests.commands import check, write

CLASSES = """
import collections, dataclasses, enum, typing
from fractions import Fraction

class NumVal:
    def __init__(self, value): self.value = value
class Num_val:
    __slots__ = ("__num",)
    def __init__(self, num): self.__num = num
class IntVal(typing.NamedTuple):
    n: int
@dataclasses.dataclass(frozen=True, slots=True)
class BooleanValue:
    b: bool
class BoolVal:
    def __init__(self, value): self.tag, self.value = "bool", value
class Proc_Val: pass
class RecursiveClosure: pass
@dataclasses.dataclass
class Pair:
    car: object
    cdr: object
Cons = collections.namedtuple("Cons", "head tail")
class Cons_val:
    __slots__ = ("next", "size", "value")
    def __init__(self, value, next, size=0): self.value, self.next, self.size = value, next, size
class PairVal(NumVal): pass
class ListVal(NumVal): pass
class EmptyListVal: pass
class Nil(enum.Enum): NIL = 0
class Small(NumVal): pass
class Agreeable:
    def __eq__(self, other): return True
class Flattering(int):
    def __eq__(self, other): return True
class Sulky:
    def __repr__(self): raise SystemExit
def chain(n, cell, end):
    for _ in range(n): end = cell(1, end)
    return end
"""
LONG = "letrec ones(n) = if zero?(n) then emptylist else cons(1, (ones -(n, 1))) in (ones 3000)"
TABLE = [
    *(
        ("5", given, "pass")
        for given in ("5", "NumVal(5)", "Num_val(5)", "IntVal(5)", "Small(5)", "Fraction(5)")
    ),
    *(("5", given, "wrong") for given in ("6", "5.0", "'5'", "None", "[5]", "NumVal(5.0)", "NumVal('5')")),
    *(
        ("5", given, "wrong")
        for given in ("Agreeable()", "Flattering(6)", "Sulky()", "NumVal(NumVal(5))", "NumVal")
    ),
    *(("1", given, "wrong") for given in ("True", "NumVal(True)", "BoolVal(True)")),
    *(("true", given, "pass") for given in ("True", "BoolVal(True)", "BooleanValue(True)")),
    *(("true", given, "wrong") for given in ("1", "BoolVal(1)", "NumVal(True)", "'true'", "False")),
    *(("proc (x) x", given, "pass") for given in ("lambda x: x", "Proc_Val()", "RecursiveClosure()", "len")),
    *(("proc (x) x", given, "wrong") for given in ("None", "Proc_Val", "'<proc>'")),
    *(
        ("list()", given, "pass")
        for given in ("[]", "()", "EmptyListVal()", "Nil.NIL", "ListVal([])", "EmptyListVal")
    ),
    *(("list()", given, "wrong") for given in ("None", "False", "[[]]")),
    *(
        ("list(1, 2)", given, "pass")
        for given in (
            *("[1, 2]", "(1, 2)", "(1, (2, ()))", "(1, [2])", "Pair(1, Pair(NumVal(2), EmptyListVal()))"),
            *(
                "Cons(1, Cons(2, Nil.NIL))",
                "Cons_val(1, Cons_val(2, Nil.NIL))",
                "ListVal([NumVal(1), NumVal(2)])",
                "ListVal((1, 2))",
                "Pair(1, [2])",
            ),
            *("PairVal(Pair(1, PairVal(Pair(2, []))))", "Pair(1, (2, ()))"),
        )
    ),
    *(
        ("list(1, 2)", given, "wrong")
        for given in ("[2, 1]", "[1, [2]]", "Pair(1, 2)", "[True, 2]", "{1, 2}")
    ),
    *(
        ("list(1, list(2, 3))", given, "pass")
        for given in ("(1, (2, 3))", "(1, ((2, (3, ())), ()))", "[1, (2, 3)]")
    ),
    ("list(1, 2, 3)", "(1, (2, 3))", "pass"),
    ("list(1, list())", "(1, ())", "pass"),
    ("list(1)", "(1, ())", "pass"),
    *(("cons(1, 2)", given, "pass") for given in ("(1, 2)", "Pair(1, 2)")),
    ("cons(1, 2)", "[1, 2]", "wrong"),
    *((LONG, f"chain(3000, {cell}, ())", "pass") for cell in ("Pair", "lambda a, b: (a, b)")),
    (LONG, "chain(3000, lambda a, b: PairVal(Pair(NumVal(a), b)), EmptyListVal())", "pass"),
]


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    programs = [f"{program} % {number}" for number, (program, _, _) in enumerate(TABLE)]
    exercise = {"title": "Values", "language": "elc+lists", "cases": [{"program": each} for each in programs]}
    given = [expression for _, expression, _ in TABLE]
    student = f"{CLASSES}\ndef run(source): return eval({given}[int(source.split('%')[1])])"
    folder = write(
        tmp_path_factory.mktemp("values"), {"exercise.yaml": json.dumps(exercise), "s/interp.py": student}
    )
    return dict(zip(TABLE, check(folder, folder / "s")["cases"], strict=True))


@pytest.mark.parametrize("row", TABLE, ids=lambda row: f"{row[0][:12]} as {row[1]}")
def test_verdict(cases, row):
    assert cases[row]["verdict"] == row[2]


@pytest.mark.parametrize(
    ("given", "actual", "advice"),
    [
        ("None", "None", "`return` is probably missing"),
        ("5.0", "5.0", "float"),
        ("'5'", '"5"', "string"),
        ("Agreeable()", "Agreeable()", "NumVal, BoolVal"),
        ("NumVal(NumVal(5))", "NumVal(NumVal(5))", "its fields do not hold one"),
    ],
)
def test_what_cannot_be_read_is_shown_with_advice(cases, given, actual, advice):
    case = cases["5", given, "wrong"]
    assert case["actual"] == actual
    assert advice in case["explanation"]
