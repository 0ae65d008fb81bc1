#lang eopl
;; How the nameless syntax is printed. This file is given: you need not change it.

(require (only-in racket/string string-join) "grammar.rkt")
(provide unparse)

;; unparse : Nameless-exp -> String
(define (unparse exp)
  (cases expression exp
    (const-exp (num) (words num))
    (true-exp () "true")
    (false-exp () "false")
    (diff-exp (exp1 exp2) (string-append "-(" (unparse exp1) ", " (unparse exp2) ")"))
    (zero?-exp (exp1) (string-append "zero?(" (unparse exp1) ")"))
    (if-exp (test consequent alternative) (words "if" test "then" consequent "else" alternative))
    (cond-exp (tests results)
      (words "cond" (map (lambda (test result) (words test "==>" result)) tests results) "end"))
    (call-exp (rator rands) (string-append "(" (words rator rands) ")"))
    (nameless-var-exp (depth position) (words "%lexvar" depth position))
    (nameless-let-exp (exps body) (words "%let" exps "in" body))
    (nameless-proc-exp (body) (string-append "%nameless-proc (" (unparse body) ")"))
    (nameless-letrec-exp (bodies letrec-body) (words "%letrec" bodies "in" letrec-body))
    (else (eopl:error 'unparse "not a nameless expression: ~s" exp))))

;; Strings, numbers, expressions and lists of them, with spaces between.
(define (words . parts)
  (string-join (strings-of parts)))

(define (strings-of part)
  (cond [(string? part) (list part)]
        [(number? part) (list (number->string part))]
        [(list? part) (apply append (map strings-of part))]
        [else (list (unparse part))]))
