#lang eopl
;; The class interpreter for IMPLICIT-REFS. Replace each use of not-implemented; README.md has the rules.

(require (only-in racket/base foldl) "grammar.rkt" "store.rkt")
(provide (all-defined-out))

(define (not-implemented what)
  (eopl:error 'not-implemented "~a is not implemented" what))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?))
  (proc-val (proc proc?)))

(define-datatype proc proc?
  (procedure (var symbol?) (body expression?) (saved-env environment?)))

;; expval->num : ExpVal -> Int
(define (expval->num val)
  (cases expval val
    (num-val (num) num)
    (else (eopl:error 'type "expected a number, got ~s" val))))

;; expval->bool : ExpVal -> Bool
(define (expval->bool val)
  (cases expval val
    (bool-val (bool) bool)
    (else (eopl:error 'type "expected a boolean, got ~s" val))))

;; expval->proc : ExpVal -> Proc
(define (expval->proc val)
  (cases expval val
    (proc-val (proc) proc)
    (else (eopl:error 'type "expected a procedure, got ~s" val))))

;;; Environments, in which a name denotes a reference

(define-datatype environment environment?
  (empty-env)
  (extend-env (var symbol?) (ref reference?) (saved-env environment?)))

;; init-env : () -> Env
(define (init-env)
  (extend-env 'i (newref (num-val 1))
              (extend-env 'v (newref (num-val 5))
                          (extend-env 'x (newref (num-val 10)) (empty-env)))))

;; apply-env : Env * Var -> Ref
(define (apply-env env search-var)
  (cases environment env
    (empty-env () (eopl:error 'unbound "~s is not bound" search-var))
    (extend-env (var ref saved-env)
      (if (eq? var search-var)
          ref
          (apply-env saved-env search-var)))))

;; extend-env-rec : Listof(Var) * Listof(Var) * Listof(Exp) * Env -> Env
;; The locations come first, so that the closures in them can hold the whole environment.
(define (extend-env-rec names vars bodies saved-env)
  (let ([env (foldl (lambda (name env) (extend-env name (newref 'unset) env)) saved-env names)])
    (for-each (lambda (name var body) (setref! (apply-env env name) (proc-val (procedure var body env))))
              names vars bodies)
    env))

;;; Passing an operand

;; How the program that is running passes them: by-value, by-reference, by-name or by-need.
(define current-passing (make-parameter 'by-value))

;; pass-operand : Exp * Env -> Ref
;; The location that the parameter is to denote.
(define (pass-operand rand env)
  (case (current-passing)
    [(by-value) (newref (value-of rand env))]
    [(by-reference) (not-implemented "call by reference")]
    [(by-name) (not-implemented "call by name")]
    [(by-need) (not-implemented "call by need")]))

;; value-at : Ref -> ExpVal
;; The value of a variable that denotes this location.
(define (value-at ref)
  (deref ref))

;;; The interpreter

;; apply-procedure : Proc * Ref -> ExpVal
(define (apply-procedure proc1 ref)
  (cases proc proc1
    (procedure (var body saved-env) (value-of body (extend-env var ref saved-env)))))

;; value-of-sequence : Exp * Listof(Exp) * Env -> ExpVal
(define (value-of-sequence exp1 exps env)
  (let ([val (value-of exp1 env)])
    (if (null? exps)
        val
        (value-of-sequence (car exps) (cdr exps) env))))

;; value-of : Exp * Env -> ExpVal
(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (var-exp (var) (value-at (apply-env env var)))
    (diff-exp (exp1 exp2)
      (let* ([num1 (expval->num (value-of exp1 env))]
             [num2 (expval->num (value-of exp2 env))])
        (num-val (- num1 num2))))
    (zero?-exp (exp1)
      (bool-val (zero? (expval->num (value-of exp1 env)))))
    (if-exp (test consequent alternative)
      (if (expval->bool (value-of test env))
          (value-of consequent env)
          (value-of alternative env)))
    (let-exp (var exp1 body)
      (value-of body (extend-env var (newref (value-of exp1 env)) env)))
    (proc-exp (var body)
      (proc-val (procedure var body env)))
    (call-exp (rator rand)
      (let* ([proc1 (expval->proc (value-of rator env))]
             [ref (pass-operand rand env)])
        (apply-procedure proc1 ref)))
    (letrec-exp (names vars bodies letrec-body)
      (value-of letrec-body (extend-env-rec names vars bodies env)))
    (begin-exp (exp1 exps) (value-of-sequence exp1 exps env))
    (assign-exp (var exp1)
      (setref! (apply-env env var) (value-of exp1 env))
      (num-val 27))))

;;; What the checker calls

;; run-with : Symbol * String -> ExpVal
(define (run-with passing source)
  (initialize-store!)
  (parameterize ([current-passing passing])
    (cases program (scan&parse source)
      (a-program (exp) (value-of exp (init-env))))))

(define (run source) (run-with 'by-value source))
(define (run-by-reference source) (run-with 'by-reference source))
(define (run-by-name source) (run-with 'by-name source))
(define (run-by-need source) (run-with 'by-need source))
