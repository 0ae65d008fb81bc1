"""Whether what a student raised is the error that was expected."""

import re

from grader.sandbox.protocol import Raised

# In order: `UnboundIdentifierTypeError` is unbound, and `EmptyListTypeError` is about the list.
_KINDS_BY_WORD = (
    ("division-by-zero", r"div\w*zero|zero\w*div"),
    ("empty-list", r"empty"),
    ("no-match", r"no\w*(match|clause|cond|true)|unmatched|^cond"),
    ("arity", r"arity|arg\w*(count|number|mismatch)|(count|number|num)\w*(arg|operand|param)"),
    ("unbound", r"unbound|undefined|undeclared|nobinding|nameerror|lookup|notfound|unknown(var|name|id)"),
    ("syntax", r"syntax|pars[ei]|^lex(er|ing)?err|token|^scan"),
    ("type", r"type"),
)


def kind_of(error: Raised) -> str | None:
    """Return the kind of error that its `kind` attribute spells, or else its class's name."""
    spelling = re.sub(r"[^a-z]", "", (error.kind or error.name).lower())
    return next((kind for kind, words in _KINDS_BY_WORD if re.search(words, spelling)), None)


def meets(expected_kind: str, error: Raised, *, strict: bool) -> bool:
    if error.nature == "meant":
        return not strict or expected_kind in ("any", kind_of(error))
    if error.nature == "accident" and not strict:
        return expected_kind in error.signs or (expected_kind == "any" and bool(error.signs))
    return False
