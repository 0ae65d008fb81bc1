#lang eopl
;; A translator to lexical addresses, and a nameless interpreter, for ELC with cond.

(require (only-in racket/list index-of) "grammar.rkt" "nameless.rkt")
(provide (all-defined-out))

;;; The translator. A static environment is a list of ribs, innermost first, and a rib a list of names.

;; apply-senv : Senv * Var -> Nameless-exp
(define (apply-senv senv var)
  (let search ([ribs senv] [depth 0])
    (cond [(null? ribs) (eopl:error 'unbound "~s is not bound" var)]
          [(index-of (car ribs) var) => (lambda (position) (nameless-var-exp depth position))]
          [else (search (cdr ribs) (+ depth 1))])))

;; translations-of : Listof(Exp) * Senv -> Listof(Nameless-exp)
(define (translations-of exps senv)
  (map (lambda (exp) (translation-of exp senv)) exps))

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
    (cond-exp (tests results)
      (cond-exp (translations-of tests senv) (translations-of results senv)))
    (let-exp (vars exps body)
      (nameless-let-exp (translations-of exps senv) (translation-of body (cons vars senv))))
    (proc-exp (vars body)
      (nameless-proc-exp (translation-of body (cons vars senv))))
    (call-exp (rator rands)
      (call-exp (translation-of rator senv) (translations-of rands senv)))
    (letrec-exp (names varss bodies letrec-body)
      (let ([rec-senv (cons names senv)])
        (nameless-letrec-exp
         (map (lambda (vars body) (translation-of body (cons vars rec-senv))) varss bodies)
         (translation-of letrec-body rec-senv))))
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

;;; Nameless environments

(define-datatype nameless-environment nameless-environment?
  (empty-nameless-env)
  (extend-nameless-env (vals (list-of expval?)) (saved-env nameless-environment?))
  (extend-nameless-env-rec (bodies (list-of expression?)) (saved-env nameless-environment?)))

;; apply-nameless-env : Nameless-env * Int * Int -> ExpVal
(define (apply-nameless-env env depth position)
  (cases nameless-environment env
    (empty-nameless-env () (eopl:error 'apply-nameless-env "the address is too deep"))
    (extend-nameless-env (vals saved-env)
      (if (zero? depth)
          (list-ref vals position)
          (apply-nameless-env saved-env (- depth 1) position)))
    (extend-nameless-env-rec (bodies saved-env)
      (if (zero? depth)
          (proc-val (procedure (list-ref bodies position) env))
          (apply-nameless-env saved-env (- depth 1) position)))))

;;; The interpreter

;; apply-procedure : Proc * Listof(ExpVal) -> ExpVal
(define (apply-procedure proc1 args)
  (cases proc proc1
    (procedure (body saved-env) (value-of body (extend-nameless-env args saved-env)))))

;; values-of : Listof(Nameless-exp) * Nameless-env -> Listof(ExpVal)
(define (values-of exps env)
  (map (lambda (exp) (value-of exp env)) exps))

;; value-of-cond : Listof(Nameless-exp) * Listof(Nameless-exp) * Nameless-env -> ExpVal
(define (value-of-cond tests results env)
  (cond [(null? tests) (eopl:error 'no-match "no test of this cond is true")]
        [(expval->bool (value-of (car tests) env)) (value-of (car results) env)]
        [else (value-of-cond (cdr tests) (cdr results) env)]))

;; value-of : Nameless-exp * Nameless-env -> ExpVal
(define (value-of exp env)
  (cases expression exp
    (const-exp (num) (num-val num))
    (true-exp () (bool-val #t))
    (false-exp () (bool-val #f))
    (nameless-var-exp (depth position) (apply-nameless-env env depth position))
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
    (cond-exp (tests results) (value-of-cond tests results env))
    (nameless-let-exp (exps body)
      (value-of body (extend-nameless-env (values-of exps env) env)))
    (nameless-proc-exp (body)
      (proc-val (procedure body env)))
    (call-exp (rator rands)
      (let* ([proc1 (expval->proc (value-of rator env))]
             [args (values-of rands env)])
        (apply-procedure proc1 args)))
    (nameless-letrec-exp (bodies letrec-body)
      (value-of letrec-body (extend-nameless-env-rec bodies env)))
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
