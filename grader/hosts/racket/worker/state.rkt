#lang racket/base
;; Detect that the student's modules keep state between calls, and restore that state.

(require racket/list syntax/kerncase "sources.rkt" "values.rkt")
(provide note-variables! take-snapshot changed? restore!)

(define max-watched 20000)

;; `closure?` says that the student's own code made its value, which may then be a closure with state.
(struct variable (file name function? closure?))
(define variables (hash)) ; by file

(define (note-variables! file forms)
  (define (own-function? stx)
    (kernel-syntax-case stx #f [(#%plain-lambda . _) (own-syntax? stx)] [_ #f]))
  (define (variables-in form)
    (kernel-syntax-case form #f
      [(define-values (name ...) value)
       (let ([closure? (or (and (own-syntax? #'value) (syntax-original? (head-of #'value)))
                           (find-syntax own-function? #'value))])
         (for/list ([name (syntax->datum #'(name ...))])
           (variable file name (function? form) closure?)))]
      [_ '()]))
  (set! variables (hash-set variables file (append-map variables-in forms))))

(define (head-of expression)
  (kernel-syntax-case expression #f [(#%plain-app operator . _) #'operator] [_ expression]))

;; Something that can change. `read` lists what it holds, and `write`, unless it is #f, puts such a list back.
(struct cell (read write saved))

;; Everything changeable that the modules' variables lead to. A closure, which cannot be seen into, counts as
;; always changed.
(define (take-snapshot)
  (define all (append* (hash-values variables)))
  (define insides (for/hash ([file (in-hash-keys variables)]) (values file (module->namespace file))))
  (define (inside variable) (hash-ref insides (variable-file variable)))
  (define (value-of variable) (namespace-variable-value (variable-name variable) #f void (inside variable)))
  (define seen (make-hasheq (for/list ([each all] #:when (variable-function? each)) (cons (value-of each) #t))))
  (define cells '())

  (define (watch! read write closure?)
    (define saved (read))
    (set! cells (cons (cell read write saved) cells))
    (for ([part saved]) (visit! part closure?)))

  (define (visit! value closure?)
    (define (watch-it! read write) (watch! read write #t))
    (unless (or (hash-ref seen value #f) (> (hash-count seen) max-watched))
      (hash-set! seen value #t)
      (cond [(pair? value) (visit! (car value) closure?) (visit! (cdr value) closure?)]
            [(mpair? value)
             (watch-it! (λ () (list (mcar value) (mcdr value)))
                        (λ (held) (set-mcar! value (first held)) (set-mcdr! value (second held))))]
            [(box? value) (watch-it! (λ () (list (unbox value))) (λ (held) (set-box! value (first held))))]
            [(vector? value) (watch-it! (λ () (vector->list value)) (λ (held) (vector-copy! value 0 (list->vector held))))]
            [(hash? value)
             (watch-it! (λ () (append* (hash-map value list))) (λ (held) (hash-clear! value) (apply hash-set*! value held)))]
            [(parameter? value) (watch-it! (λ () (list (value))) (λ (held) (value (first held))))]
            [(struct-fields value) (watch-it! (λ () (struct-fields value)) #f)]
            [(and closure? (not (plain? value))) (set! cells (cons opaque cells))])))

  (for ([each all])
    (watch! (λ () (list (value-of each)))
            (λ (held) (namespace-set-variable-value! (variable-name each) (first held) #f (inside each)))
            (variable-closure? each)))
  (if (> (hash-count seen) max-watched) (list opaque) cells))

(define opaque (cell (λ () '(changed)) #f '()))

(define (plain? value)
  (for/or ([kind? (list number? boolean? symbol? string? char? null? void? regexp? primitive? struct-type?
                        struct-constructor-procedure? struct-predicate-procedure? struct-accessor-procedure?
                        struct-mutator-procedure?)])
    (kind? value)))

(define (differs? cell)
  (define now ((cell-read cell)))
  (not (and (= (length now) (length (cell-saved cell))) (andmap eqv? now (cell-saved cell)))))

(define (changed? snapshot)
  (ormap differs? snapshot))

;; Put the state back, and return #f if only a new load can.
(define (restore! snapshot)
  (for/and ([cell snapshot] #:when (differs? cell))
    (and (cell-write cell) ((cell-write cell) (cell-saved cell)) #t)))
