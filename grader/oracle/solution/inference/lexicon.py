"""Learn a language's lexical rules, from which changes to a program leave its answer alone."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from msgspec.structs import replace

from grader.oracle.solution.inference.probing import UNUSED_NAME, Prober
from grader.oracle.solution.syntax.tokens import DELIMITERS, Layout, Lexicon, Token, sort_of

_COMMENTS = (
    *(("/*", "*/"), ("(*", "*)"), ("{-", "-}"), ("#|", "|#"), ("{", "}")),
    *(("//", ""), ("#", ""), (";", ""), ("--", ""), ("%", ""), ("!", "")),
)
_TRIES = 3  # a change in code that never runs may show nothing


def infer_lexicon(programs: Sequence[str], prober: Prober) -> Lexicon:
    """Return the rules for all but keywords. The programs have values, and come shortest first."""
    lexicon = Lexicon(comments=tuple(_comments(programs, prober)), ending="\n" * programs[0].endswith("\n"))
    if _quotes_strings(lexicon, programs, prober):
        lexicon = replace(lexicon, quotes="\"'")
    lexicon = replace(lexicon, glue=frozenset(_glue(lexicon, programs, prober)))
    return replace(lexicon, layout=_layout(lexicon, programs, prober))


def infer_keywords(
    lexicon: Lexicon, programs: Sequence[str], quoted: Collection[str], prober: Prober
) -> Lexicon:
    """Add the words that cannot be renamed. `quoted` are those that the solution's source quotes."""
    users: defaultdict[str, list[list[Token]]] = defaultdict(list)
    for tokens in map(lexicon.split, programs):
        for word in dict.fromkeys(token.text for token in tokens if lexicon.is_word(token.text)):
            users[word].append(tokens)

    def can_rename(word: str, tokens: list[Token]) -> bool:
        other = word + UNUSED_NAME if word[-1].isalnum() else UNUSED_NAME + word
        renamed = [Token(other, token.gap) if token.text == word else token for token in tokens]
        answer = prober.answer(lexicon.join(renamed))
        return answer is not None and answer.replace(other, word) == prober.answer(lexicon.join(tokens))

    def is_said_once(word: str) -> bool:
        """Return whether no program has the word twice, as it would a variable's name."""
        return all(sum(token.text == word for token in tokens) == 1 for tokens in users[word])

    keywords = {
        word
        for word, found in users.items()
        if (len(word) > 1 and word in quoted and is_said_once(word))
        or not all(can_rename(word, tokens) for tokens in found[: 1 if len(word) == 1 else _TRIES])
    }
    return replace(lexicon, keywords=frozenset(keywords))


def _comments(programs: Sequence[str], prober: Prober) -> Iterator[tuple[str, str]]:
    for opener, closer in _COMMENTS:
        remark = f"{opener} {UNUSED_NAME} ] @ {closer}\n"
        if prober.answer(remark + programs[0]) == prober.answer(programs[0]):
            yield opener, closer


def _quotes_strings(lexicon: Lexicon, programs: Sequence[str], prober: Prober) -> bool:
    """Return whether `'` opens a string, in which a stray bracket does no harm."""
    for pieces in map(lexicon.pieces, programs):
        if marks := [index for index, piece in enumerate(pieces) if piece.text == "'"]:
            pieces[marks[0]] = Token("'(", pieces[marks[0]].gap)
            return len(marks) % 2 == 0 and prober.run(_verbatim(lexicon, pieces)).ending == "value"
    return False


def _glue(lexicon: Lexicon, programs: Sequence[str], prober: Prober) -> Iterator[tuple[str, str]]:
    """Yield the sorts of piece between which a space changes the answer."""
    trials: defaultdict[tuple[str, str], list[tuple[str, list[Token], int]]] = defaultdict(list)
    for program in programs:
        pieces = lexicon.pieces(program)
        for index, (left, right) in enumerate(pairwise(pieces), 1):
            apart = any(text in DELIMITERS or lexicon.is_string(text) for text in (left.text, right.text))
            if not right.gap and not apart:
                trials[sort_of(left.text), sort_of(right.text)].append((program, pieces, index))
    for pair, found in trials.items():
        for program, pieces, index in found[:_TRIES]:
            parted = [*pieces[:index], Token(pieces[index].text), *pieces[index + 1 :]]
            if pair[0] != "'" and prober.answer(_verbatim(lexicon, parted)) != prober.answer(program):
                yield pair
                break


def _layout(lexicon: Lexicon, programs: Sequence[str], prober: Prober) -> Layout:
    def survives(program: str, gap: str, *, only_at_line_ends: bool) -> bool:
        tokens = [
            Token(token.text, gap) if ("\n" in token.gap if only_at_line_ends else token.gap) else token
            for token in lexicon.split(program)
        ]
        return prober.answer(_verbatim(lexicon, tokens)) == prober.answer(program)

    by_lines = sorted(programs, key=lambda program: -program.strip().count("\n"))[:_TRIES]
    if not all(survives(program, "\n", only_at_line_ends=True) for program in by_lines):
        return "indented"
    if not all(survives(program, " ", only_at_line_ends=True) for program in by_lines):
        return "lines"
    return "free" if survives(programs[-1], "\n", only_at_line_ends=False) else "flat"


def _verbatim(lexicon: Lexicon, pieces: Sequence[Token]) -> str:
    return "".join(gap + text for text, gap in pieces).lstrip() + lexicon.ending
