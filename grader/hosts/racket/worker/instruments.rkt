#lang racket/base
;; Count the steps of a program, and record which of the student's lines it runs.

(require syntax/kerncase "sources.rkt")
(provide instrument runnable-lines start-measuring! take-readings)

(define expressions-per-step 8) ; which makes a step about one call, as in Python

(struct line (file number [runnable? #:auto #:mutable] [ran? #:auto #:mutable]))
(define lines (make-hash))

(define (line-of stx)
  (define file (relative-name (syntax-source stx)))
  (hash-ref! lines (cons file (syntax-line stx)) (λ () (line file (syntax-line stx)))))

(define evaluated 0)
(define limit #f)
(define on-exhausted void)

(define (visit! line)
  (set-line-ran?! line #t)
  (set! evaluated (add1 evaluated))
  (when (and limit (> evaluated limit))
    (set! limit #f)
    (on-exhausted)))

;; The expanded module, changed to record each expression of the student's that it evaluates.
(define (instrument module)
  (define bodies (function-bodies module))
  (define name-positions ; errortrace would count each defined name as an expression
    (syntax-case module ()
      [(_ _ _ (_ form ...))
       (for*/list ([form (syntax->list #'(form ...))] [name (defined-names form)] #:when (own-syntax? name))
         (syntax-position name))]))
  (define annotate (parameterize ([current-namespace own-namespace]) (dynamic-require coverage 'annotate)))
  (annotate module
            (λ (stx)
              (and (own-syntax? stx)
                   (does-work? stx)
                   (not (memv (syntax-position stx) name-positions))
                   (let ([line (line-of stx)])
                     (when (for/or ([body bodies]) (within? stx body))
                       (set-line-runnable?! line #t))
                     #`(#%plain-app '#,visit! '#,line))))))

;; errortrace takes long to load, so only those who ask wait for it.
(define coverage (module-path-index-join "coverage.rkt" (variable-reference->module-path-index (#%variable-reference))))
(define own-namespace (variable-reference->empty-namespace (#%variable-reference)))

(define (does-work? stx)
  (kernel-syntax-case stx #f
    [(#%plain-lambda . _) #f]
    [(case-lambda . _) #f]
    [_ (not (declaration? stx))]))

(define (function-bodies module)
  (define found '())
  (find-syntax (λ (stx)
                 (kernel-syntax-case stx #f
                   [(#%plain-lambda . _) (own-syntax? stx) (set! found (cons stx found))]
                   [_ (void)])
                 #f)
               module)
  found)

(define (within? stx function)
  (< 0 (- (syntax-position stx) (syntax-position function)) (syntax-span function)))

;; Past `budget` steps, unless that is 0, call `escape`.
(define (start-measuring! budget escape)
  (for ([line (in-hash-values lines)]) (set-line-ran?! line #f))
  (set! evaluated 0)
  (set! limit (and (positive? budget) (* budget expressions-per-step)))
  (set! on-exhausted escape))

;; The steps that were taken, and the lines that ran.
(define (take-readings)
  (set! limit #f)
  (values (min (expt 10 9) (ceiling (/ evaluated expressions-per-step))) (lines-where line-ran?)))

;; Just after a load: the lines inside functions, but for those that it ran.
(define (runnable-lines)
  (lines-where (λ (line) (and (line-runnable? line) (not (line-ran? line))))))

(define (lines-where wanted?)
  (for/fold ([found (hasheq)])
            ([line (sort (filter wanted? (hash-values lines)) > #:key line-number)])
    (hash-update found (string->symbol (line-file line)) (λ (others) (cons (line-number line) others)) '())))
