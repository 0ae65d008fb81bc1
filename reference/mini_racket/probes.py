"""Programs that tell mistakes apart. Each uses as few rules as it can, so that it speaks of just one."""

_OF_PRIMITIVES = (
    *("(if #t 1 2)", "(if #f 3 4)", "(+ 2 3)"),
    *("(if 0 1 2)", "(if 0 #t #f)", "(if 5 3 4)", "(if -1 6 7)"),
    *("(+ #t 2)", "(* 4 #t)", "(= #t 1)", "(= 1 #f)"),
    *("(- 5 3)", "(- 1 8)"),
    *("(/ 8 2)", "(/ 9 3)", "(/ 7 2)", "(/ 5 3)", "(/ -9 4)"),
    *("(quotient 8 2)", "(quotient 3 9)"),
    *("(quotient -7 2)", "(quotient 9 -4)", "(quotient -1 3)", "(quotient 2 -5)"),
    *(f"({operator} {operands})" for operator in ("<", ">", "<=", ">=") for operands in ("1 2", "4 3")),
    *("(if #t 5 (/ 0 0))", "(if #f (/ 0 0) 6)"),
)

OF_BIG_STEPS = (
    *_OF_PRIMITIVES,
    *("(if #t 7 nowhere)", "(if #f nowhere 8)"),
    *("(define a 1) (define a 2) a", "(define a 3) (define a (+ a a)) a"),
)

OF_SMALL_STEPS = (
    *_OF_PRIMITIVES,
    *("(if #t (+ 1 2) (+ 3 4))", "(if #f (* 2 3) 7)"),
    *("(+ (+ 1 2) (+ 3 4))", "(* (* 2 3) (+ 4 5))"),
    *("(+ (+ (+ 1 2) 3) 4)", "(* 2 (* 3 (* 4 5)))"),
)
