#lang eopl
;; An interpreter for EXPLICIT-REFS.

(require (only-in racket/base hash-clear! hash-count hash-ref hash-set! make-hasheqv)
         (only-in racket/list index-of)
         "grammar.rkt")
(provide (all-defined-out))

;;; The store, in which a reference is a number

(define the-store (make-hasheqv))

;; initialize-store! : () -> Unspecified
(define (initialize-store!)
  (hash-clear! the-store))

;; reference? : Any -> Bool
(define reference? integer?)

;; newref : ExpVal -> Ref
(define (newref contents)
  (let ([ref (hash-count the-store)])
    (hash-set! the-store ref contents)
    ref))

;; deref : Ref -> ExpVal
(define (deref ref)
  (hash-ref the-store ref))

;; setref! : Ref * ExpVal -> Unspecified
(define (setref! ref contents)
  (hash-set! the-store ref contents))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?))
  (proc-val (proc proc?))
  (ref-val (ref reference?)))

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

;; expval->ref : ExpVal -> Ref
(define (expval->ref val)
  (cases expval val
    (ref-val (ref) ref)
    (else (eopl:error 'type "expected a reference, got ~s" val))))

;;; Environments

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
    (newref-exp (exp1)
      (ref-val (newref (value-of exp1 env))))
    (deref-exp (exp1)
      (deref (expval->ref (value-of exp1 env))))
    (setref-exp (exp1 exp2)
      (let* ([ref (expval->ref (value-of exp1 env))]
             [val (value-of exp2 env)])
        (setref! ref val)
        (num-val 23)))))

;; run : String -> ExpVal
(define (run source)
  (initialize-store!)
  (cases program (scan&parse source)
    (a-program (exp) (value-of exp (init-env)))))
