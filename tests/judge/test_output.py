"""How what a program printed is compared."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader.judge.output import compare_output, same_output


@pytest.mark.parametrize("actual", ["a\n\n b", "a\r\n\r\n b\r\n", "a \t\n \n b\n\n\n", "a\r\r b"])
def test_line_ends_and_trailing_space_do_not_matter(actual):
    assert same_output("a\n\n b\n", actual)


@pytest.mark.parametrize("actual", ["a\n b", "a\n\nb", "\na\n\n b", "A\n\n b", "a\n\n b\nc", "a", ""])
def test_everything_else_does(actual):
    assert not same_output("a\n\n b\n", actual)


@pytest.mark.parametrize(
    "actual",
    ["(num-val 7)\n#t", "7\nTrue", "#(struct:num-val 7)\n(bool-val #t)", "NumVal(value=7)\nBoolVal(True)"],
)
def test_the_print_of_a_built_in_language_may_spell_a_value_in_any_way(actual):
    assert same_output("7\ntrue", actual, reads_values=True)
    assert not same_output("7\ntrue", actual)
    assert not same_output("7\nfalse", actual, reads_values=True)
    assert not same_output("7\n1", actual, reads_values=True)


@given(st.integers(0, 3000), st.integers(0, 3000))
def test_a_long_output_is_cut_round_its_first_difference(row, column):
    lines = ["." * 3001 if number == row else str(number) for number in range(3001)]
    expected = "\n".join(lines)
    lines[row] = "." * column + "!"
    difference = compare_output(expected, "\n".join(lines))
    assert difference.actual.split("\n")[row - difference.offset].endswith("!")
    assert f"Line {row + 1} " in difference.explanation
    assert max(len(difference.expected), len(difference.actual)) < 2000
