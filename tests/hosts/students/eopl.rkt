#lang eopl
;; A made-up student's interpreter for ELC, in the book's style. Nothing is exported.

(define lexical-spec
  '((blank (whitespace) skip)
    (remark ("%" (arbno (not #\newline))) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define grammar
  '((expression (number) number-exp)
    (expression ("true") true-exp)
    (expression ("false") false-exp)
    (expression (identifier) name-exp)
    (expression ("-" "(" expression "," expression ")") subtract-exp)
    (expression ("zero?" "(" expression ")") zero-exp)
    (expression ("if" expression "then" expression "else" expression) branch-exp)
    (expression ("let" (arbno identifier "=" expression) "in" expression) bind-exp)
    (expression ("proc" "(" (arbno identifier) ")" expression) lambda-exp)
    (expression ("(" expression (arbno expression) ")") apply-exp)
    (expression ("letrec" (arbno identifier "(" (arbno identifier) ")" "=" expression) "in" expression)
                recursive-exp)))

(sllgen:make-define-datatypes lexical-spec grammar)
(define parse (sllgen:make-string-parser lexical-spec grammar))

(define-datatype expval expval?
  (num-val (n integer?))
  (bool-val (b boolean?))
  (proc-val (names (list-of symbol?)) (body expression?) (saved procedure?)))

(define (number-in v)
  (cases expval v (num-val (n) n) (else (eopl:error 'type "not a number: ~s" v))))

(define (truth-in v)
  (cases expval v (bool-val (b) b) (else (eopl:error 'type "not a boolean: ~s" v))))

(define (nothing name) (eopl:error 'unbound "~s has no binding" name))

;; `map` notices when the two lists differ in length.
(define (with names vals env)
  (let ([pairs (map cons names vals)])
    (lambda (name) (if (assq name pairs) (cdr (assq name pairs)) (env name)))))

(define (meaning e env)
  (define (here part) (meaning part env))
  (cases expression e
    (number-exp (n) (num-val n))
    (true-exp () (bool-val #t))
    (false-exp () (bool-val #f))
    (name-exp (name) (env name))
    (subtract-exp (a b) (num-val (- (number-in (here a)) (number-in (here b)))))
    (zero-exp (a) (bool-val (zero? (number-in (here a)))))
    (branch-exp (a b c) (here (if (truth-in (here a)) b c)))
    (bind-exp (names parts body) (meaning body (with names (map here parts) env)))
    (lambda-exp (names body) (proc-val names body env))
    (apply-exp (f parts)
      (cases expval (here f)
        (proc-val (names body saved) (meaning body (with names (map here parts) saved)))
        (else (eopl:error 'type "not a procedure"))))
    (recursive-exp (names parameters bodies body)
      (letrec ([tied (lambda (name) (inner name))]
               [inner (with names (map (lambda (p b) (proc-val p b tied)) parameters bodies) env)])
        (meaning body inner)))))

(define (run text) (meaning (parse text) nothing))

(eopl:printf "trying it out: ~s~%" (run "-(3, 1)"))
