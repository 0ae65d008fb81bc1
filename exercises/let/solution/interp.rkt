#lang eopl
;; An interpreter for LET.

(require "grammar.rkt")
(provide (all-defined-out))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?)))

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
(define (apply-env env search-var)
  (cases environment env
    (empty-env () (eopl:error 'unbound "~s is not bound" search-var))
    (extend-env (var val saved-env)
      (if (eq? var search-var)
          val
          (apply-env saved-env search-var)))))

;;; The interpreter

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
      (value-of body (extend-env var (value-of exp1 env) env)))))

;; run : String -> ExpVal
(define (run source)
  (cases program (scan&parse source)
    (a-program (exp) (value-of exp (init-env)))))
