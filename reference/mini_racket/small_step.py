"""Small steps: e → e′, for one closed expression."""

from dataclasses import replace

from reference.core.errors import LimitExceeded, Stuck
from reference.core.limits import MAX_RESULT_ITEMS
from reference.core.printing import one_line
from reference.core.semantics import Premises, unbound
from reference.core.trees import Node
from reference.mini_racket.primitives import OPERATORS, Primitives
from reference.mini_racket.syntax import Const, If, Operation, Program, Var


class SmallStep(Primitives):
    def operation(self, exp: Operation, _: None) -> Premises:
        """e₁ → e₁′                       e₂ → e₂′
        ────────────────────────       ────────────────────────
        (op e₁ e₂) → (op e₁′ e₂)       (op v₁ e₂) → (op v₁ e₂′)       (op n₁ n₂) → n₁ op n₂
        """
        if not isinstance(exp.left, Const):
            self.by("step-left")
            return replace(exp, left=(yield exp.left, None))
        if not isinstance(exp.right, Const):
            self.by("step-right")
            return replace(exp, right=(yield exp.right, None))
        self.by(OPERATORS[exp.operator][0])
        return Const(self.apply(exp, exp.left.value, exp.right.value), at=exp.at)

    def if_(self, exp: If, _: None) -> Premises:
        """e₁ → e₁′
        ──────────────────────────────
        (if e₁ e₂ e₃) → (if e₁′ e₂ e₃)       (if v e₂ e₃) → e₂, for v ≠ #f       (if #f e₂ e₃) → e₃
        """
        if not isinstance(exp.test, Const):
            self.by("step-test")
            return replace(exp, test=(yield exp.test, None))
        if self.holds(exp.test.value, exp.test):
            self.by("if-true")
            return exp.consequent
        self.by("if-false")
        return exp.alternative

    def var(self, exp: Var, _: None) -> Node:
        raise unbound(exp.name, exp)

    def program(self, tree: Program) -> list[str]:
        exp, *others = tree.forms
        if others:
            raise Stuck("syntax", "small steps are for one expression, with no define", others[0].at)
        texts = [one_line(exp)]
        room = MAX_RESULT_ITEMS
        while not isinstance(exp, Const):
            exp = self.derive(exp, None)
            texts.append(one_line(exp))
            if (room := room - len(texts[-1])) < 0:
                raise LimitExceeded(f"The steps come to more than {MAX_RESULT_ITEMS:,} characters.")
        self.height += len(texts)
        return texts
