#lang eopl
;; An interpreter for ELC. Replace each use of not-implemented; README.md has the rules.

(require "grammar.rkt")
(provide (all-defined-out))

(define (not-implemented what)
  (eopl:error 'not-implemented "~a is not implemented" what))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?))
  (proc-val (proc proc?)))

;; A procedure as a value. Give it the fields that a call will need.
(define-datatype proc proc?
  (procedure))

;; expval->num : ExpVal -> Int
;; Anything but a number is a `type` error.
(define (expval->num val)
  (not-implemented "expval->num"))

;; expval->bool : ExpVal -> Bool
(define (expval->bool val)
  (cases expval val
    (bool-val (bool) bool)
    (else (eopl:error 'type "expected a boolean, got ~s" val))))

;; expval->proc : ExpVal -> Proc
(define (expval->proc val)
  (not-implemented "expval->proc"))

;;; Environments

;; Add a variant for letrec, under which the declared procedures can all call each other.
(define-datatype environment environment?
  (empty-env)
  (extend-env (vars (list-of symbol?)) (vals (list-of expval?)) (saved-env environment?)))

;; apply-env : Env * Var -> ExpVal
;; A variable with no binding is an `unbound` error.
(define (apply-env env search-var)
  (not-implemented "apply-env"))

;;; The interpreter

;; apply-procedure : Proc * Listof(ExpVal) -> ExpVal
(define (apply-procedure proc1 args)
  (not-implemented "apply-procedure"))

;; value-of : Exp * Env -> ExpVal
(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (true-exp () (not-implemented "true"))
    (false-exp () (not-implemented "false"))
    (var-exp (var) (not-implemented "a variable"))
    (diff-exp (exp1 exp2) (not-implemented "-"))
    (zero?-exp (exp1) (not-implemented "zero?"))
    (if-exp (test consequent alternative) (not-implemented "if"))
    (let-exp (vars exps body) (not-implemented "let"))
    (proc-exp (vars body) (not-implemented "proc"))
    (call-exp (rator rands) (not-implemented "a call"))
    (letrec-exp (names varss bodies letrec-body) (not-implemented "letrec"))))

;; run : String -> ExpVal
(define (run source)
  (cases program (scan&parse source)
    (a-program (exp) (value-of exp (empty-env)))))
