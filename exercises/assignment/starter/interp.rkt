#lang eopl
;; The class interpreter for LETREC with begin. README.md has the problems.

(require (only-in racket/list index-of) "grammar.rkt" "store.rkt")
(provide (all-defined-out))

(define (not-implemented what)
  (eopl:error 'not-implemented "~a is not implemented" what))

;;; Expressed values. Add a variant for pairs.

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

;;; Environments. So far a name denotes a value. Make it denote a reference.

(define-datatype environment environment?
  (empty-env)
  (extend-env (var symbol?) (val expval?) (saved-env environment?))
  (extend-env-rec (names (list-of symbol?))
                  (vars (list-of symbol?))
                  (bodies (list-of expression?))
                  (saved-env environment?)))

;; init-env : () -> Env
(define (init-env)
  (extend-env 'i (num-val 1)
              (extend-env 'v (num-val 5)
                          (extend-env 'x (num-val 10) (empty-env)))))

;; apply-env : Env * Var -> ExpVal
(define (apply-env env search-var)
  (cases environment env
    (empty-env () (eopl:error 'unbound "~s is not bound" search-var))
    (extend-env (var val saved-env)
      (if (eq? var search-var)
          val
          (apply-env saved-env search-var)))
    (extend-env-rec (names vars bodies saved-env)
      (let ([n (index-of names search-var)])
        (if n
            (proc-val (procedure (list-ref vars n) (list-ref bodies n) env))
            (apply-env saved-env search-var))))))

;;; The interpreter

;; apply-procedure : Proc * ExpVal -> ExpVal
(define (apply-procedure proc1 arg)
  (cases proc proc1
    (procedure (var body saved-env) (value-of body (extend-env var arg saved-env)))))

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
    (var-exp (var) (apply-env env var))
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
      (value-of body (extend-env var (value-of exp1 env) env)))
    (proc-exp (var body)
      (proc-val (procedure var body env)))
    (call-exp (rator rand)
      (let* ([proc1 (expval->proc (value-of rator env))]
             [arg (value-of rand env)])
        (apply-procedure proc1 arg)))
    (letrec-exp (names vars bodies letrec-body)
      (value-of letrec-body (extend-env-rec names vars bodies env)))
    (begin-exp (exp1 exps) (value-of-sequence exp1 exps env))
    (assign-exp (var exp1) (not-implemented "set"))
    (newpair-exp (exp1 exp2) (not-implemented "newpair"))
    (left-exp (exp1) (not-implemented "left"))
    (right-exp (exp1) (not-implemented "right"))
    (setleft-exp (exp1 exp2) (not-implemented "setleft"))
    (setright-exp (exp1 exp2) (not-implemented "setright"))))

;; run : String -> ExpVal
(define (run source)
  (initialize-store!)
  (cases program (scan&parse source)
    (a-program (exp) (value-of exp (init-env)))))
