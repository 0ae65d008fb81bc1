# Paren is a Lisp whose result is the value of its last form. Only #f is false; `and` and `or` give an operand.
# Quotients round towards zero. Operands run from left to right. Lists are proper.
title: Paren
reference: [first/interp.py, second/interp.py]
groups:
  - name: written
    cases:
      - program: "(+ 1 (* 2 3))"
      - program: "(- 10 4)"
      - program: "(quotient 17 5)"
      - program: "(< 1 2)"
      - program: "(if (= 1 2) 10 20)"
      - program: "(and #t (> 3 2))"
      - program: "(or #f (not #t))"
      - program: "(cond ((< 5 1) 1) ((= 5 5) 2) (else 3))"
      - program: "(let ((x 2) (y 3)) (+ x y))"
      - program: "(let ((x 1)) (let ((x 2)) x))"
      - program: "((lambda (x) (* x x)) 6)"
      - program: "(define a 5) (+ a 1)"
      - program: "(define (add a b) (+ a b)) (add 3 4)"
      - program: "(define (fact n) (if (= n 0) 1 (* n (fact (- n 1))))) (fact 5)"
      - program: "(define (adder n) (lambda (x) (+ x n))) ((adder 3) 4)"
      - program: "(define n 1) (begin (set! n (+ n 1)) n)"
      - program: "(cons 1 (list 2 3))"
      - program: "(car (cdr '(4 5 6)))"
      - program: "(define (sum xs) (if (null? xs) 0 (+ (car xs) (sum (cdr xs))))) (sum (list 1 2 3))"
      - {program: "(+ missing 1)", error: any}
  - name: generated
    generate: 2000
