#lang eopl
;; An interpreter for ELC.

(require (only-in racket/list index-of) "grammar.rkt")
(provide (all-defined-out))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?))
  (proc-val (proc proc?)))

(define-datatype proc proc?
  (procedure (vars (list-of symbol?)) (body expression?) (saved-env environment?)))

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

;;; Environments

(define-datatype environment environment?
  (empty-env)
  (extend-env (vars (list-of symbol?)) (vals (list-of expval?)) (saved-env environment?))
  (extend-env-rec (names (list-of symbol?))
                  (varss (list-of (list-of symbol?)))
                  (bodies (list-of expression?))
                  (saved-env environment?)))

;; apply-env : Env * Var -> ExpVal
(define (apply-env env search-var)
  (cases environment env
    (empty-env () (eopl:error 'unbound "~s is not bound" search-var))
    (extend-env (vars vals saved-env)
      (let ([n (index-of vars search-var)])
        (if n
            (list-ref vals n)
            (apply-env saved-env search-var))))
    (extend-env-rec (names varss bodies saved-env)
      (let ([n (index-of names search-var)])
        (if n
            (proc-val (procedure (list-ref varss n) (list-ref bodies n) env))
            (apply-env saved-env search-var))))))

;;; The interpreter

;; apply-procedure : Proc * Listof(ExpVal) -> ExpVal
(define (apply-procedure proc1 args)
  (cases proc proc1
    (procedure (vars body saved-env)
      (if (= (length vars) (length args))
          (value-of body (extend-env vars args saved-env))
          (eopl:error 'arity "expected ~s operands, got ~s" (length vars) (length args))))))

;; values-of : Listof(Exp) * Env -> Listof(ExpVal)
(define (values-of exps env)
  (map (lambda (exp) (value-of exp env)) exps))

;; value-of : Exp * Env -> ExpVal
(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (true-exp () (bool-val #t))
    (false-exp () (bool-val #f))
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
    (let-exp (vars exps body)
      (value-of body (extend-env vars (values-of exps env) env)))
    (proc-exp (vars body)
      (proc-val (procedure vars body env)))
    (call-exp (rator rands)
      (let* ([proc1 (expval->proc (value-of rator env))]
             [args (values-of rands env)])
        (apply-procedure proc1 args)))
    (letrec-exp (names varss bodies letrec-body)
      (value-of letrec-body (extend-env-rec names varss bodies env)))))

;; run : String -> ExpVal
(define (run source)
  (cases program (scan&parse source)
    (a-program (exp) (value-of exp (empty-env)))))
