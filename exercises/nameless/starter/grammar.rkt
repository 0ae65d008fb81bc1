#lang eopl
;; The syntax of ELC with cond, named and nameless, and its parser. This file is given: you need not change it.
;; To see the variants and their fields, evaluate (show-the-datatypes).

(provide (all-defined-out))

(define the-lexical-spec
  '((whitespace (whitespace) skip)
    (comment ("%" (arbno (not #\newline))) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define the-grammar
  '((program (expression) a-program)
    (expression (number) const-exp)
    (expression ("true") true-exp)
    (expression ("false") false-exp)
    (expression (identifier) var-exp)
    (expression ("-" "(" expression "," expression ")") diff-exp)
    (expression ("zero?" "(" expression ")") zero?-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
    (expression ("proc" "(" (arbno identifier) ")" expression) proc-exp)
    (expression ("(" expression (arbno expression) ")") call-exp)
    (expression ("letrec" (arbno identifier "(" (arbno identifier) ")" "=" expression) "in" expression)
                letrec-exp)
    (expression ("cond" (arbno expression "==>" expression) "end") cond-exp)

    ;; Only the translator makes these, since in a program's text % starts a comment.
    ;; A form that binds no name, such as if-exp, serves in both syntaxes.
    (expression ("%lexvar" number number) nameless-var-exp)
    (expression ("%let" (arbno expression) "in" expression) nameless-let-exp)
    (expression ("%nameless-proc" "(" expression ")") nameless-proc-exp)
    (expression ("%letrec" (arbno expression) "in" expression) nameless-letrec-exp)))

(sllgen:make-define-datatypes the-lexical-spec the-grammar)

(define (show-the-datatypes)
  (sllgen:list-define-datatypes the-lexical-spec the-grammar))

;; scan&parse : String -> Program
(define scan&parse
  (sllgen:make-string-parser the-lexical-spec the-grammar))
