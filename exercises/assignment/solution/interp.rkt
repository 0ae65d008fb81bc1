#lang eopl
;; An interpreter for MUTABLE-PAIRS.

(require (only-in racket/base foldl) "grammar.rkt" "store.rkt")
(provide (all-defined-out))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?))
  (proc-val (proc proc?))
  (mutpair-val (pair mutpair?)))

(define-datatype proc proc?
  (procedure (var symbol?) (body expression?) (saved-env environment?)))

(define-datatype mutpair mutpair?
  (a-pair (left-ref reference?) (right-ref reference?)))

;; left-of : MutPair -> Ref
(define (left-of pair)
  (cases mutpair pair
    (a-pair (left-ref right-ref) left-ref)))

;; right-of : MutPair -> Ref
(define (right-of pair)
  (cases mutpair pair
    (a-pair (left-ref right-ref) right-ref)))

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

;; expval->mutpair : ExpVal -> MutPair
(define (expval->mutpair val)
  (cases expval val
    (mutpair-val (pair) pair)
    (else (eopl:error 'type "expected a pair, got ~s" val))))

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

;;; The interpreter

;; apply-procedure : Proc * ExpVal -> ExpVal
(define (apply-procedure proc1 arg)
  (cases proc proc1
    (procedure (var body saved-env) (value-of body (extend-env var (newref arg) saved-env)))))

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
    (var-exp (var) (deref (apply-env env var)))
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
             [arg (value-of rand env)])
        (apply-procedure proc1 arg)))
    (letrec-exp (names vars bodies letrec-body)
      (value-of letrec-body (extend-env-rec names vars bodies env)))
    (begin-exp (exp1 exps) (value-of-sequence exp1 exps env))
    (assign-exp (var exp1)
      (setref! (apply-env env var) (value-of exp1 env))
      (num-val 27))
    (newpair-exp (exp1 exp2)
      (let* ([val1 (value-of exp1 env)]
             [val2 (value-of exp2 env)])
        (mutpair-val (a-pair (newref val1) (newref val2)))))
    (left-exp (exp1)
      (deref (left-of (expval->mutpair (value-of exp1 env)))))
    (right-exp (exp1)
      (deref (right-of (expval->mutpair (value-of exp1 env)))))
    (setleft-exp (exp1 exp2)
      (setref! (left-of (expval->mutpair (value-of exp1 env))) (value-of exp2 env))
      (num-val 82))
    (setright-exp (exp1 exp2)
      (setref! (right-of (expval->mutpair (value-of exp1 env))) (value-of exp2 env))
      (num-val 83))))

;; run : String -> ExpVal
(define (run source)
  (initialize-store!)
  (cases program (scan&parse source)
    (a-program (exp) (value-of exp (init-env)))))
