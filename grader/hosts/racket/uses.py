"""Find where Racket source uses given names and modules, from its tokens and the forms that bind names."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple, TypeAlias


class _Atom(NamedTuple):
    text: str
    line: int


_Form: TypeAlias = "_Atom | list[_Form]"

_TOKEN = re.compile(
    r"""(?P<blank>\s+|;[^\n]*|\#<<(?P<end>[^\n]*)\n(?:.*?\n(?P=end)(?=\n|\Z)|.*))
    |(?P<comment>\#\|)
    |(?P<prefix>\#;|\#?(?:,@|['`,]))
    |(?P<vector>\#(?:hash\w*|s|\d*)[(\[{])|(?P<open>[(\[{])|(?P<close>[)\]}])
    |(?P<literal>(?:\#[rp]x)?\#?"(?:\\.|[^"\\])*"?|\#\\(?:\w+|.))
    |(?P<name>(?:[^\s()\[\]{}",'`;|\\]|\\.|\|[^|]*\|?)+)""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_EDGE = re.compile(r"#\||\|#")
# Syntax, as in #'(eval x), is code: a macro puts it to use.
_PREFIXES = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote", "#;": "#;"}
_LAMBDAS = {"lambda", "λ"}
_LETS = {"let", "let*", "let-values", "let*-values", "match-let", "match-let*", "do", "let-syntax"}
_RECURSIVE_LETS = {"letrec", "letrec-values", "letrec-syntax", "local"}
# Forms whose clauses begin with a pattern or with data, and where the clauses begin.
_FIRST_CLAUSE = {"match-lambda": 1, "case-lambda": 1, "cases": 3, "type-case": 3}
_FIRST_CLAUSE |= dict.fromkeys(("case", "match", "match*", "define/match"), 2)


def uses_of(names: Collection[str], sources: Mapping[str, str]) -> Iterator[tuple[str, int, str]]:
    """Yield the file, the line and the name of each use. Data and the sources' own names are no use."""
    modules = {path: _read(source) for path, source in sources.items()}
    for path, forms in modules.items():
        required = (
            each for other, each in modules.items() if other != path and _names_file(sources[path], other)
        )
        scan = _Scan(names, {name for other in required for name in _exports(other)})
        yield from ((path, line, name) for line, name in scan.uses(forms))


def _names_file(source: str, path: str) -> bool:
    return f'{path.rpartition("/")[2]}"' in source


def _read(source: str) -> list[_Form]:
    """Return the forms, however ill they nest. `'x` is `(quote x)`, a vector is quoted, a string is `""`."""
    top: list[_Form] = []
    open_forms: list[tuple[list[_Form], bool]] = [(top, False)]  # and whether one more form closes it
    position, line = 0, 1
    while token := _TOKEN.search(source, position):
        kind, text, position = token.lastgroup, token[0], token.end()
        if kind == "comment":
            position = _end_of_comment(source, position)
        elif kind in ("prefix", "vector", "open"):
            head = {"prefix": _PREFIXES.get(text, "syntax"), "vector": "quasiquote"}.get(kind)
            form: list[_Form] = [_Atom(head, line)] if head else []
            open_forms[-1][0].extend([form] * (text != "#;"))
            open_forms.append((form, kind == "prefix"))
        elif kind != "blank":
            if kind != "close":
                open_forms[-1][0].append(
                    _Atom('""' if kind == "literal" else re.sub(r"[|\\]", "", text), line)
                )
            elif len(open_forms) > 1:
                open_forms.pop()
            while open_forms[-1][1] and _head(open_forms.pop()[0]) != "#;":
                pass
        line += source.count("\n", token.start(), position)
    return top


def _end_of_comment(source: str, start: int) -> int:
    depth = 1
    for edge in _COMMENT_EDGE.finditer(source, start):
        depth += 1 if edge[0] == "#|" else -1
        if not depth:
            return edge.end()
    return len(source)


def _head(form: _Form) -> str:
    return form[0].text if isinstance(form, list) and form and isinstance(form[0], _Atom) else ""


def _atoms(*forms: _Form) -> Iterator[_Atom]:
    pending = list(forms)
    while pending:
        if isinstance(form := pending.pop(), list):
            pending += form
        else:
            yield form


def _first_name(form: _Form) -> str:
    """Return `f` for `f`, `(f x)` and `((f x) y)`."""
    while isinstance(form, list) and form:
        form = form[0]
    return form.text if isinstance(form, _Atom) else ""


def _definitions(forms: list[_Form]) -> set[str]:
    """Return the names that the definitions among these forms bind."""
    names, forms = set(), list(forms)
    for form in forms:  # grows as we go
        head = _head(form)
        if not isinstance(form, list) or len(form) < 2:
            continue
        if head == "begin":
            forms += form[1:]
        elif head in ("define-values", "match-define"):
            names |= {atom.text for atom in _atoms(form[1])}
        elif head in ("define-datatype", "define-type"):
            names |= set(map(_first_name, form[1:]))
        elif head.startswith("define") or head == "struct":
            names.add(_first_name(form[1]))
    return names


def _exports(forms: list[_Form]) -> set[str]:
    """Return the names that another file may get from these forms."""
    bodies = [forms, *(form for form in forms if isinstance(form, list) and _head(form) == "module")]
    provides = [form for body in bodies for form in body if _head(form) == "provide"]
    provided = {atom.text for atom in _atoms(*provides)}
    defined = {name for body in bodies for name in _definitions(body)}
    renames = (
        spec for form in provides for spec in form if isinstance(spec, list) and _head(spec) == "rename-out"
    )
    renamed = {_first_name(pair[-1]) for spec in renames for pair in spec if isinstance(pair, list) and pair}
    # A file that provides nothing is loaded or included.
    return renamed | (defined if not provides or "all-defined-out" in provided else defined & provided)


_Scoped = tuple[_Form, frozenset[str]]  # a form, and those of the watched names that are bound round it


class _Scan:
    def __init__(self, names: Collection[str], imported: set[str]) -> None:
        self._names, self._imported = names, imported
        self._meanings = {name: name for name in names}  # and their aliases, as `require` gives them

    def uses(self, forms: list[_Form]) -> Iterator[tuple[int, str]]:
        if _head(forms) == "#lang" and len(forms) > 1:
            yield from self._required([forms[1]])
        pending = self._within(forms, frozenset(self._imported.intersection(self._names)))[::-1]
        while pending:  # not by recursion, which deep nesting would exhaust
            form, bound = pending.pop()
            if isinstance(form, _Atom):
                if form.text in self._meanings and form.text not in bound:
                    yield form.line, self._meanings[form.text]
            elif _head(form) in ("require", "local-require", "#%require"):
                yield from self._required(form[1:])
            else:
                if _head(form) == "dynamic-require":
                    yield from self._required(list(_atoms(*form[1:])))
                pending += self._parts(form, bound)[::-1]

    def _required(self, specs: list[_Form]) -> Iterator[tuple[int, str]]:
        """Yield the forbidden modules and names that `require` asks for, and note their aliases."""
        for spec in specs:  # grows as we go
            head = _head(spec)
            if isinstance(spec, _Atom):
                for name in self._names:
                    if f"{spec.text}/".startswith(f"{name}/"):
                        yield spec.line, name
            elif head in ("only-in", "rename-in", "except-in"):
                is_own = _first_name(spec[1:2]) == '""'
                specs += spec[1:2]
                for item in spec[2:] if head != "except-in" and not is_own else ():
                    if (name := _first_name(item)) in self._names:
                        self._meanings[_first_name(item[-1]) if isinstance(item, list) else name] = name
                        yield next(_atoms(item)).line, name
            elif head == "prefix-in":
                specs += spec[2:]
                if _first_name(spec[2:]) != '""':
                    self._meanings |= {_first_name(spec[1:]) + name: name for name in self._names}
            elif head not in ("submod", "quote"):
                specs += spec[1:]

    def _within(self, forms: list[_Form], bound: frozenset[str], *binders: _Form) -> list[_Scoped]:
        """Return the forms, in the scope of the names in `binders` and of their own definitions."""
        bound = self._binding(bound, *binders) | (_definitions(forms) & self._meanings.keys())
        return [(form, bound) for form in forms]

    def _binding(self, bound: frozenset[str], *binders: _Form) -> frozenset[str]:
        return bound | {atom.text for atom in _atoms(*binders) if atom.text in self._meanings}

    def _parts(self, form: list[_Form], bound: frozenset[str]) -> list[_Scoped]:
        """Return the parts of a form that are code. Its keyword is one, since that may be forbidden too."""
        head = _head(form)
        keyword = self._within(form[:1], bound)
        if head in ("quote", "struct", "define-struct", "define-datatype", "define-type"):
            return keyword
        if head == "quasiquote":
            return self._within(_unquoted(form), bound)
        if head == "rename-out":
            return self._within([pair[0] for pair in form if isinstance(pair, list) and pair], bound)
        if head in _FIRST_CLAUSE:
            return self._clause_parts(head, form, bound)
        if len(form) > 1 and (head in _LAMBDAS or (head.startswith("define") and isinstance(form[1], list))):
            parameters = form[1] if isinstance(form[1], list) else [form[1]]
            defaults = [
                part
                for each in parameters[head not in _LAMBDAS :]
                if isinstance(each, list)
                for part in each[1:]
            ]
            own = [each[:1] if isinstance(each, list) else each for each in parameters]
            return keyword + self._within(defaults, bound) + self._within(form[2:], bound, *own)
        if len(form) > 1 and (head in _LETS or head in _RECURSIVE_LETS or re.match(r"for\*?(/|$)", head)):
            return keyword + self._let_parts(head, form[1:], bound)
        return self._within(form, bound)

    def _clause_parts(self, head: str, form: list[_Form], bound: frozenset[str]) -> list[_Scoped]:
        first = _FIRST_CLAUSE[head]
        parts = self._within(form[:first], bound)
        for clause in (each for each in form[first:] if isinstance(each, list)):
            # In `cases`, the name of a variant is followed by those of its fields.
            width = 2 if first == 3 and _head(clause) not in ("", "else") else 1
            parts += self._within(
                clause[width:], bound, *([] if head == "case" else _variables(clause[:width]))
            )
        return parts

    def _let_parts(self, head: str, rest: list[_Form], bound: frozenset[str]) -> list[_Scoped]:
        label = [rest.pop(0)] if isinstance(rest[0], _Atom) else []
        listed = rest[0] if rest and isinstance(rest[0], list) else []
        clauses = [clause for clause in listed if isinstance(clause, list) and clause]
        if head == "local":
            return self._within([*clauses, *rest[1:]], bound)
        inner = self._binding(bound, *label, *(clause[0] for clause in clauses))
        parts, outer = [], inner if head in _RECURSIVE_LETS else bound
        for variable, *value in clauses:
            parts += self._within(value, outer)
            outer = self._binding(outer, variable) if "*" in head else outer
        return parts + self._within(rest[1:], inner)


def _unquoted(template: list[_Form]) -> list[_Form]:
    """Return the code inside a quasiquote."""
    code: list[_Form] = []
    pending = list(template)
    for form in pending:  # grows as we go
        if isinstance(form, list) and _head(form) in ("unquote", "unquote-splicing"):
            code += form[1:]
        elif isinstance(form, list):
            pending += form
    return code


def _variables(patterns: list[_Form]) -> list[_Form]:
    """Return what the patterns bind: not what they quote."""
    variables: list[_Form] = []
    for pattern in patterns:  # grows as we go
        if isinstance(pattern, _Atom):
            variables.append(pattern)
        elif _head(pattern) != "quote":
            patterns += _unquoted(pattern) if _head(pattern) == "quasiquote" else pattern
    return variables
