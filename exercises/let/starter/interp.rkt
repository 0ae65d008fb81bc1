#lang eopl
;; An interpreter for LET. Replace each use of not-implemented; README.md has the rules.

(require "grammar.rkt")
(provide (all-defined-out))

(define (not-implemented what)
  (eopl:error 'not-implemented "~a is not implemented" what))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?)))

;; expval->num : ExpVal -> Int
;; Anything but a number is a `type` error.
(define (expval->num val)
  (not-implemented "expval->num"))

;; expval->bool : ExpVal -> Bool
(define (expval->bool val)
  (cases expval val
    (bool-val (bool) bool)
    (else (eopl:error 'type "expected a boolean, got ~s" val))))

;;; Environments

(define-datatype environment environment?
  (empty-env)
  (extend-env (var symbol?) (val expval?) (saved-env environment?)))

;; init-env : () -> Env
(define (init-env)
  (extend-env 'i (num-val 1)
              (extend-env 'v (num-val 5)
                          (extend-env 'x (num-val 10) (empty-env)))))

;; apply-env : Env * Var -> ExpVal
;; A variable with no binding is an `unbound` error.
(define (apply-env env search-var)
  (not-implemented "apply-env"))

;;; The interpreter

;; value-of : Exp * Env -> ExpVal
(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (var-exp (var) (not-implemented "a variable"))
    (diff-exp (exp1 exp2) (not-implemented "-"))
    (zero?-exp (exp1) (not-implemented "zero?"))
    (if-exp (test consequent alternative) (not-implemented "if"))
    (let-exp (var exp1 body) (not-implemented "let"))))

;; run : String -> ExpVal
(define (run source)
  (cases program (scan&parse source)
    (a-program (exp) (value-of exp (init-env)))))
