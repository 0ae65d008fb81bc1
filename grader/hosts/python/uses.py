"""Find where Python source uses given built-ins and modules, under any alias, from its syntax tree."""

import ast
import builtins
import sys
import warnings
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath

_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_IMPORTERS = ("__import__", "importlib.import_module", "importlib.__import__", "sys.modules")
_BUILTINS = ("builtins", "__builtins__")
_LONGEST_CHAIN = 20  # of attributes and aliases


@dataclass(eq=False)
class _Scope:
    parent: "_Scope | None"
    is_function: bool = False
    # What each name is bound to: an imported dotted name, another expression, or None for anything else.
    bindings: dict[str, str | ast.expr | None] = field(default_factory=dict)
    first_bound: dict[str, tuple[int, int]] = field(default_factory=dict)

    def bind(self, name: str, meaning: str | ast.expr | None, where: ast.AST | None) -> None:
        self.bindings[name] = self.bindings.get(name) or meaning
        end = (getattr(where, "end_lineno", 0), getattr(where, "end_col_offset", 0))
        self.first_bound[name] = min(self.first_bound.get(name, end), end)


def uses_of(names: Collection[str], sources: Mapping[str, str]) -> Iterator[tuple[str, int, str]]:
    """Yield the file, the line and the name of each use. The sources' own modules and names are no use."""
    modules = {path: _Module(tree) for path, text in sources.items() if (tree := _parsed(text))}
    own_modules = {part for path in sources for part in PurePosixPath(path).with_suffix("").parts}
    defined = {name for module in modules.values() for name in module.top.bindings}
    for path, module in modules.items():
        for line, used in module.uses(own_modules, defined):
            yield from ((path, line, name) for name in names if _is_use(used, name))


def _is_use(used: str, name: str) -> bool:
    """`ast` is used by `ast.parse`. So is `parse`, but `re.compile` is no use of the built-in `compile`."""
    is_member = not hasattr(builtins, name) and name not in sys.stdlib_module_names
    return f"{used}.".startswith(f"{name}.") or (is_member and used.endswith(f".{name}"))


def _parsed(source: str) -> ast.Module | None:
    """Return None for a source that Python could not run either."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.parse(source.removeprefix("\ufeff"))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


class _Module:
    def __init__(self, tree: ast.Module) -> None:
        self.top = _Scope(None)
        self._scopes: dict[ast.expr, _Scope] = {}
        self._imports: list[tuple[int, str]] = []
        self._starred: list[str] = []  # the modules of `from ... import *`
        self._own_modules: Collection[str] = ()
        self._inherited: Collection[str] = ()
        pending: list[tuple[ast.AST, _Scope]] = [(tree, self.top)]
        while pending:  # not by recursion, which a long chain of `elif` would exhaust
            node, scope = pending.pop()
            self._note_bindings(node, scope)
            if isinstance(node, ast.expr):
                self._scopes[node] = scope
            pending += _children(node, scope)

    def uses(self, own_modules: Collection[str], defined: Collection[str]) -> Iterator[tuple[int, str]]:
        """Yield each line and dotted name that comes from outside. `defined` are the other modules' names."""
        self._own_modules = {"", *own_modules}
        self._inherited = defined if any(map(self._is_own, self._starred)) else ()
        yield from ((line, _plain(name)) for line, name in self._imports if not self._is_own(name))
        for node in self._scopes:
            if isinstance(getattr(node, "ctx", ast.Load()), ast.Load):
                yield from ((node.lineno, name) for name in self._meanings(node, _LONGEST_CHAIN))

    def _is_own(self, dotted: str) -> bool:
        return dotted.partition(".")[0] in self._own_modules

    def _note_bindings(self, node: ast.AST, scope: _Scope) -> None:
        match node:
            case ast.Import(aliases):
                for alias in aliases:
                    module = alias.name if alias.asname else alias.name.partition(".")[0]
                    scope.bind(alias.asname or module, module, node)
                    self._imports.append((alias.lineno, alias.name))
            case ast.ImportFrom(module, aliases, level):
                origin = "." * level + (module or "")
                self._starred += [origin for alias in aliases if alias.name == "*"]
                for alias in aliases:
                    scope.bind(alias.asname or alias.name, f"{origin}.{alias.name}", node)
                    self._imports.append((alias.lineno, f"{origin}.{alias.name}"))
            case ast.Assign([ast.Name(name)], value):
                scope.bind(name, value, node)
            case ast.Name(name, ast.Store()) if name not in scope.bindings:
                scope.bind(name, None, node)
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name) | ast.arg(name):
                scope.bind(name, None, node)
            case ast.ExceptHandler(name=str(name)) | ast.MatchAs(name=str(name)) | ast.MatchStar(str(name)):
                scope.bind(name, None, None)
            case ast.Global(names):
                for name in names:
                    self.top.bind(name, None, node)

    def _meanings(self, node: ast.expr, fuel: int) -> list[str]:
        """Return the dotted names from outside that the expression may stand for."""
        if not fuel:
            return []
        match node:
            case ast.Name():
                return self._meanings_of_name(node, fuel)
            case ast.Attribute(owner, "__dict__") | ast.Call(ast.Name("vars"), [owner]):
                return self._meanings(owner, fuel - 1)
            case ast.Attribute(owner, member) | ast.Call(
                ast.Name("getattr"), [owner, ast.Constant(str(member)), *_]
            ):
                return [_plain(f"{name}.{member}") for name in self._meanings(owner, fuel - 1)]
            case ast.Subscript(owner, ast.Constant(str(key))) | ast.Call(owner, [ast.Constant(str(key)), *_]):
                owners = set(self._meanings(owner, fuel - 1))
                if owners.intersection(_IMPORTERS):
                    return [] if self._is_own(key) else [key]
                return [_plain(f"{name}.{key}") for name in owners if isinstance(node, ast.Subscript)]
        return []

    def _meanings_of_name(self, node: ast.Name, fuel: int) -> list[str]:
        scope = self._binder_of(node)
        if scope is None:
            if node.id in self._inherited:
                return []
            return [node.id, *(f"{module}.{node.id}" for module in self._starred if not self._is_own(module))]
        meaning = scope.bindings[node.id]
        if isinstance(meaning, str):
            return [] if self._is_own(meaning) else [_plain(meaning)]
        return self._meanings(meaning, fuel - 1) if meaning else []

    def _binder_of(self, node: ast.Name) -> _Scope | None:
        scope: _Scope | None = self._scopes[node]
        runs_later = False
        while scope:
            is_visible = scope.is_function or not scope.parent or scope is self._scopes[node]
            if is_visible and node.id in scope.bindings:
                # `real = eval`, above the student's own `def eval`, is still the built-in.
                is_bound = scope.first_bound[node.id] <= (node.lineno, node.col_offset)
                if scope.is_function or runs_later or is_bound:
                    return scope
            runs_later |= scope.is_function
            scope = scope.parent
        return None


def _children(node: ast.AST, scope: _Scope) -> list[tuple[ast.AST, _Scope]]:
    """Return each child with the scope that it is evaluated in, last first."""
    children = list(ast.iter_child_nodes(node))[::-1]
    if isinstance(node, _FUNCTIONS):
        inner = _Scope(scope, is_function=True)
        body = node.body if isinstance(node.body, list) else [node.body]
        inside = {*body, *(part for part in ast.iter_child_nodes(node.args) if isinstance(part, ast.arg))}
        children = [*children, *ast.iter_child_nodes(node.args)]
        return [(child, inner if child in inside else scope) for child in children if child is not node.args]
    if isinstance(node, (*_COMPREHENSIONS, ast.ClassDef)):
        scope = _Scope(scope, is_function=not isinstance(node, ast.ClassDef))
    return [(child, scope) for child in children]


def _plain(dotted: str) -> str:
    """Return `eval` for `builtins.eval`."""
    module, _, rest = dotted.partition(".")
    return rest if rest and module in _BUILTINS else dotted
