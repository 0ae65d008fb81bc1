"""A made-up language that the grader does not know, whose programs print, and a class that interprets it."""

EXERCISE = """
title: Printer
reference: solution/interp.py
compare: output
groups:
  - name: written
    cases:
      - {name: sum, program: "say 1 + 2;"}
      - {name: difference, program: "say 9 - 4; say 3;"}
      - {name: remainder, program: "say 7 % 4;"}
      - {name: product, program: "say 2 * 3 + 1;"}
  - {name: random, generate: 60}
"""
SOLUTION = """
import re
import sys


def apply(operator, left, right):
    if operator == "+":
        return left + right
    if operator == "-":
        return left - right
    if operator == "*":
        return left * right
    if right == 0:
        raise ValueError("no remainder")
    return left % right


def run(source):
    if not re.fullmatch(r"(\\s*say\\s+\\d+(\\s*[-+*%]\\s*\\d+)*\\s*;)+\\s*", source):
        raise SyntaxError("not a program")
    for statement in source.split(";")[:-1]:
        first, *rest = re.findall(r"\\d+|[-+*%]", statement)
        value = int(first)
        for operator, operand in zip(rest[::2], rest[1::2]):
            value = apply(operator, value, int(operand))
        print(value)
"""
NO_NEGATIVES = SOLUTION.replace("left - right", "max(left - right, 0)")
DIVIDES = SOLUTION.replace(
    "return left % right", "print('dividing', file=sys.stderr)\n    return left // right"
)
STUDENTS = {
    "right": SOLUTION,
    **{name: f"{NO_NEGATIVES}# {name}\n" for name in ("nat", "ned", "nia")},
    "dot": DIVIDES,
    "dan": DIVIDES.replace("left * right", "left * right + 1"),
    "pad": SOLUTION.replace("print(value)", "print('', value)"),
}
