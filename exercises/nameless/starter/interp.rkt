#lang eopl
;; The book's translator and nameless interpreter: one name to a rib. README.md has the problems.

(require (only-in racket/list index-of) "grammar.rkt" "nameless.rkt")
(provide (all-defined-out))

(define (not-implemented what)
  (eopl:error 'not-implemented "~a is not implemented" what))

;; The one name, right side or operand of a form. Problem 3.41 does away with this.
(define (only items)
  (if (= (length items) 1)
      (car items)
      (not-implemented "3.41: any number of names to a rib")))

;;; The translator. A static environment is a list of ribs, innermost first. So far a rib is one name.

;; apply-senv : Senv * Var -> Nameless-exp
(define (apply-senv senv var)
  (let ([depth (index-of senv var)])
    (if depth
        (nameless-var-exp depth 0)
        (eopl:error 'unbound "~s is not bound" var))))

;; translation-of : Exp * Senv -> Nameless-exp
(define (translation-of exp senv)
  (cases expression exp
    (const-exp (num) exp)
    (true-exp () exp)
    (false-exp () exp)
    (var-exp (var) (apply-senv senv var))
    (diff-exp (exp1 exp2)
      (diff-exp (translation-of exp1 senv) (translation-of exp2 senv)))
    (zero?-exp (exp1)
      (zero?-exp (translation-of exp1 senv)))
    (if-exp (test consequent alternative)
      (if-exp (translation-of test senv)
              (translation-of consequent senv)
              (translation-of alternative senv)))
    (let-exp (vars exps body)
      (nameless-let-exp (list (translation-of (only exps) senv))
                        (translation-of body (cons (only vars) senv))))
    (proc-exp (vars body)
      (nameless-proc-exp (translation-of body (cons (only vars) senv))))
    (call-exp (rator rands)
      (call-exp (translation-of rator senv) (list (translation-of (only rands) senv))))
    (cond-exp (tests results) (not-implemented "3.38: translating cond"))
    (letrec-exp (names varss bodies letrec-body) (not-implemented "translating letrec"))
    (else (eopl:error 'translation-of "not a named expression: ~s" exp))))

;;; Expressed values

(define-datatype expval expval?
  (num-val (num integer?))
  (bool-val (bool boolean?))
  (proc-val (proc proc?)))

(define-datatype proc proc?
  (procedure (body expression?) (saved-env nameless-environment?)))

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

;;; Nameless environments. So far a rib is one value.

(define-datatype nameless-environment nameless-environment?
  (empty-nameless-env)
  (extend-nameless-env (val expval?) (saved-env nameless-environment?)))

;; apply-nameless-env : Nameless-env * Int -> ExpVal
(define (apply-nameless-env env depth)
  (cases nameless-environment env
    (empty-nameless-env () (eopl:error 'apply-nameless-env "the address is too deep"))
    (extend-nameless-env (val saved-env)
      (if (zero? depth)
          val
          (apply-nameless-env saved-env (- depth 1))))))

;;; The interpreter

;; apply-procedure : Proc * ExpVal -> ExpVal
(define (apply-procedure proc1 arg)
  (cases proc proc1
    (procedure (body saved-env) (value-of body (extend-nameless-env arg saved-env)))))

;; value-of : Nameless-exp * Nameless-env -> ExpVal
(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (true-exp () (bool-val #t))
    (false-exp () (bool-val #f))
    (nameless-var-exp (depth position) (apply-nameless-env env depth))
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
    (nameless-let-exp (exps body)
      (value-of body (extend-nameless-env (value-of (only exps) env) env)))
    (nameless-proc-exp (body)
      (proc-val (procedure body env)))
    (call-exp (rator rands)
      (let* ([proc1 (expval->proc (value-of rator env))]
             [arg (value-of (only rands) env)])
        (apply-procedure proc1 arg)))
    (cond-exp (tests results) (not-implemented "3.38: evaluating cond"))
    (nameless-letrec-exp (bodies letrec-body) (not-implemented "evaluating letrec"))
    (else (eopl:error 'value-of "not a nameless expression: ~s" exp))))

;;; What the checker calls

;; translation-of-source : String -> Nameless-exp
(define (translation-of-source source)
  (cases program (scan&parse source)
    (a-program (exp) (translation-of exp '()))))

;; translate : String -> String
(define (translate source)
  (unparse (translation-of-source source)))

;; run : String -> ExpVal
(define (run source)
  (value-of (translation-of-source source) (empty-nameless-env)))
