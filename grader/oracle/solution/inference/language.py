"""All that is learned of a language, and the order in which it is learned."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import compress, pairwise

import msgspec
from msgspec.structs import replace

from grader.oracle.solution.inference.errors import ErrorModel
from grader.oracle.solution.inference.forms import FormLearner
from grader.oracle.solution.inference.harvesting import Harvester, is_impure
from grader.oracle.solution.inference.idioms import infer_idioms
from grader.oracle.solution.inference.lexicon import infer_keywords, infer_lexicon
from grader.oracle.solution.inference.portability import Vocabulary, vocabulary_of
from grader.oracle.solution.inference.probing import UNUSED_NAME, Agreement, Prober, Runner
from grader.oracle.solution.inference.s_expressions import ListLearner, is_parenthesised
from grader.oracle.solution.randomness import Randomness
from grader.oracle.solution.syntax.parsing import MAX_TOKENS, parse
from grader.oracle.solution.syntax.scopes import Slot
from grader.oracle.solution.syntax.scripts import Bind, Idioms, Show
from grader.oracle.solution.syntax.tokens import Lexicon, Token, is_number, sort_of
from grader.oracle.solution.syntax.trees import (
    ATOM,
    EXPRESSION,
    NUMBER,
    STATEMENT,
    Form,
    Inapplicable,
    Node,
    Syntax,
    atom,
    part_for,
)

_FORMS_SHARE, _SLOTS_SHARE = 0.75, 0.82  # of the budget, by the end of each stage


class Language(msgspec.Struct, frozen=True):
    syntax: Syntax
    seeds: tuple[str, ...] = ()  # programs with a value: the written ones, then examples of other forms
    written: int = 0  # how many of the seeds
    idioms: Idioms = Idioms()
    picky: frozenset[Slot] = frozenset()  # holes that take no number, as a callee's does not
    confined: frozenset[Form] = frozenset()  # allowed only inside some other, as `return` is
    data: tuple[Node, ...] = ()  # a value of each further type, such as a list
    negative_numbers: bool = False
    vocabulary: Vocabulary = Vocabulary()
    errors: ErrorModel = ErrorModel()


def learn(
    programs: Sequence[str],
    run: Runner,
    agreed: Agreement,
    *,
    words: Sequence[str] = (),
    grammar: str = "",
    budget: int = 6_000,
    progress: Callable[[int], None] = lambda spent: None,
) -> Language:
    """Learn from written programs, in about `budget` runs. `words` may be further tokens of the language."""
    prober = Prober(run, progress)
    programs = sorted(_most_varied(Lexicon(), list(dict.fromkeys(programs)), budget // 20), key=len)
    garbage = [f") {program.strip()} ( (" for program in programs[:: 1 + len(programs) // 4]]
    prober.errors = prober.errors.with_complaints(prober.sample(programs), prober.sample(garbage))
    answers = {
        program: answer for program in programs if (answer := prober.answer(program)) and answer.strip()
    }
    if not answers:
        return Language(Syntax(Lexicon()))

    lexicon = infer_lexicon(list(answers), prober)
    vocabulary = vocabulary_of(lexicon, answers.items())
    sound = _most_varied(lexicon, list(answers), len(answers))
    sound = list(compress(sound, agreed(sound)))
    lexicon = infer_keywords(lexicon, sorted(sound, key=len), set(words), prober)
    if not (sound := [each for each in sound if _is_pure(lexicon, each)]):
        return Language(Syntax(lexicon))
    prober.errors = prober.errors.calibrated(
        *map(prober.sample, _spoiled(lexicon, sound, min(60, budget // 50)))
    )

    samples: list[str] = []
    if grammar:
        lexicon, samples, grammar_words = _use_grammar(grammar, lexicon, sound, prober)
        words = [*grammar_words, *words]
    shortest_first = sorted(sound, key=len)
    learner = (ListLearner if is_parenthesised(lexicon, sound) else FormLearner)(
        lexicon, shortest_first, prober
    )
    for program in sound:
        if prober.spent < budget * _FORMS_SHARE:
            learner.learn(program)
    for program in samples:
        learner.learn(program)
    # A tree is no use if the program means something else once it is laid out anew.
    trees = [
        tree
        for program in shortest_first
        if (tree := parse(learner.syntax, program))
        and prober.answer(learner.syntax.unparse(tree)) == answers[program]
    ]

    idioms = infer_idioms(learner.syntax, (tree.form for tree in trees), prober)
    picky = frozenset(_picky_slots(learner.syntax, trees, prober, budget * _SLOTS_SHARE))
    harvester = Harvester(learner.syntax, idioms, trees, prober, agreed)
    harvester.lengthen_lists()
    negative_numbers = harvester.negative_numbers()
    examples = [example for word in words if prober.spent < budget for example in harvester.examples_of(word)]
    syntax = harvester.syntax
    constants = {form.parts[0] for form in syntax.forms if form.kind == EXPRESSION and not form.holes}
    return Language(
        syntax,
        seeds=tuple(map(syntax.unparse, [*trees, *examples])),
        written=len(trees),
        idioms=idioms,
        picky=picky,
        confined=frozenset(_confined(syntax, idioms, prober)),
        data=tuple(each for each in harvester.operands if len(each.form.parts) > 1),
        negative_numbers=negative_numbers,
        vocabulary=replace(vocabulary, words=vocabulary.words | constants),
        errors=prober.errors,
    )


def _confined(syntax: Syntax, idioms: Idioms, prober: Prober) -> Iterator[Form]:
    """Yield the constants and simple statements that cannot stand at a program's outermost level."""
    one = atom(NUMBER, "1")
    for form in syntax.forms:
        with suppress(Inapplicable):
            if form.kind == EXPRESSION and not form.holes:
                tree = idioms.program(
                    [Bind("x", Node(form)), Show(one)] if idioms.declare else [Show(Node(form))]
                )
            elif (
                form.kind == STATEMENT
                and form.holes in ([], [EXPRESSION])
                and form.parts[0] in syntax.lexicon.keywords
            ):
                tree = idioms.program([Node(form, (one,) * len(form.holes)), Show(one)])
            else:
                continue
            if not prober.answer(syntax.unparse(tree)):
                yield form


def _most_varied(lexicon: Lexicon, programs: Sequence[str], most: int) -> list[str]:
    """Choose programs one by one, each with the most new pairs of neighbouring tokens for its length."""
    split = {each: tokens for each in programs if 0 < len(tokens := lexicon.split(each)) <= MAX_TOKENS}
    uses = Counter(text for tokens in split.values() for text in {token.text for token in tokens})

    def blurred(text: str) -> str:
        is_rare_word = lexicon.is_word(text) and uses[text] < min(3, len(split) // 20)
        return "a" if is_rare_word else part_for(text, lexicon) if not lexicon.is_word(text) else text

    pairs = {each: set(pairwise(blurred(token.text) for token in tokens)) for each, tokens in split.items()}
    chosen: list[str] = []
    while pairs and len(chosen) < most:
        best = max(pairs, key=lambda each: len(pairs[each]) / (8 + len(split[each])))
        chosen.append(best)
        seen = pairs.pop(best)
        pairs = {each: own - seen for each, own in pairs.items()}
    return chosen


def _spoiled(lexicon: Lexicon, programs: Sequence[str], count: int) -> tuple[list[str], list[str]]:
    """Return programs with a token out of place, and others with an unbound or ill-typed operand."""
    random = Randomness(0)
    samples = [lexicon.split(program) for program in programs]
    strings = [token.text for tokens in samples for token in tokens if lexicon.is_string(token.text)]
    texts = {token.text for tokens in samples for token in tokens}
    unbound = [UNUSED_NAME] * any(map(lexicon.is_name, texts))
    operands = [*unbound, "0", *strings[:1], *sorted({"true", "#t"} & texts)]
    garbage, faulty = [], []
    for _ in range(count):
        tokens = random.pick(samples)
        marks = [at for at, token in enumerate(tokens) if sort_of(token.text) not in 'a0"'] or [0]
        at, stray = random.pick(marks), tokens[random.pick(marks)]
        other = random.below(len(tokens))
        spoiled = [
            [*tokens[:at], *tokens[at + 1 :]],
            [*tokens[:other], stray, *tokens[other:]],
            [*tokens[: at + 1], Token("(")],
        ]
        garbage.append(lexicon.join(random.pick(spoiled)))
        literals = [at for at, (text, _) in enumerate(tokens) if is_number(text) or lexicon.is_string(text)]
        callees = [
            at
            for at, token in enumerate(tokens[:-1])
            if lexicon.is_word(token.text)
            and token.text in (each.text for each in tokens[:at])
            and "(" in (tokens[at + 1].text, tokens[at - 1].text)
        ]
        if places := (callees if random.chance(0.2) else literals) or literals:
            at = random.pick(places)
            faulty.append(
                lexicon.join([*tokens[:at], Token(random.pick(operands), tokens[at].gap), *tokens[at + 1 :]])
            )
    return garbage, faulty


def _is_pure(lexicon: Lexicon, program: str) -> bool:
    return not any(text in lexicon.keywords and is_impure(text) for text, _ in lexicon.split(program))


def _use_grammar(
    source: str, lexicon: Lexicon, programs: Sequence[str], prober: Prober
) -> tuple[Lexicon, list[str], list[str]]:
    """Make the grammar the judge of syntax. Return a lexicon with its tokens, its samples and its words."""
    from grader.oracle.solution.inference.lark_grammar import Grammar

    grammar = Grammar(source, programs)
    prober.parser = grammar.accepts
    words = grammar.words()
    for word in words:
        lexicon = lexicon.knowing(word)
    tokens = [
        text for program in programs for text, _ in lexicon.split(program) if text not in lexicon.keywords
    ]
    samples = grammar.samples(lexicon, list(dict.fromkeys(tokens)))
    return (
        lexicon,
        [each for each in samples if _is_pure(lexicon, each)],
        [w for w in words if not is_impure(w)],
    )


def _picky_slots(syntax: Syntax, trees: Sequence[Node], prober: Prober, budget: float) -> Iterator[Slot]:
    trials: defaultdict[Slot, list[Node]] = defaultdict(list)
    numeric: set[Slot] = set()
    for tree in trees:
        for path, node in tree.walk():
            for index, child in enumerate(node.children):
                if child.form == ATOM[NUMBER]:
                    numeric.add((node.form, index))
                elif child.kind == EXPRESSION and len(trials[node.form, index]) < 3:
                    trials[node.form, index].append(tree.put((*path, index), atom(NUMBER, "2")))
    for slot, changed in trials.items():
        runs = (prober.run(syntax.unparse(tree)) for tree in changed)
        if slot not in numeric and prober.spent < budget and all(run.failed for run in runs):
            yield slot
