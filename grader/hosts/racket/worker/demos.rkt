#lang racket/base
;; Let a module go on loading after a demo has failed.
;; A demo is a top-level form that comes after the file's functions, and makes nothing that they need.

(require syntax/kerncase "failures.rkt" "sources.rkt")
(provide guard-demos running-demo skip-demos! take-notes replaying?)

(define slow-milliseconds 5)

(struct demo (file line names [slow? #:auto #:mutable]))

;; Is this load only a quick way to reset state? It then leaves out demos that take time.
(define replaying? (make-parameter #f))

(define skipped '())
(define (skip-demos! places)
  (set! skipped (for/list ([place places]) (cons (hash-ref place 'file) (hash-ref place 'line)))))

;; Each skipped form has cost a new process. After two in a file, keep only its definitions.
(define (left-out? demo)
  (define lines (for/list ([place skipped] #:when (equal? (car place) (demo-file demo))) (cdr place)))
  (or (memv (demo-line demo) lines)
      (and (>= (length lines) 2) (> (demo-line demo) (apply max lines)) (not (demo-names demo)))))

(define notes (hash)) ; one for each file
(define (take-notes)
  (begin0 (sort (hash-values notes) string<?) (set! notes (hash))))

;; The place of the demo that is running, or #f.
(define running #f)
(define (running-demo)
  (and running (dispensable? running) (hash 'file (demo-file running) 'line (demo-line running))))

;; The functions of all the student's modules, expanded.
(define functions '())

;; The forms of an expanded module, each demo with a guard round it. `entries` are the names that the grader
;; will call; with none, it may call any function.
(define (guard-demos forms entries)
  (set! functions (append (filter function? forms) functions))
  (define (entry? form) (for/or ([name (defined-names form)]) (memq (syntax-e name) entries)))
  (define awaited? (if (null? entries) function? entry?))
  (for/fold ([guarded '()]
             [ready? (and (pair? entries) (not (ormap entry? forms)))] ; they are then imported
             #:result (reverse guarded))
            ([form forms])
    (values (cons (if (and ready? (not (awaited? form))) (guard form) form) guarded)
            (or ready? (awaited? form)))))

(define (guard form)
  (define (guarded names expression)
    (define written (find-syntax own-syntax? form))
    (if written
        #`(#%plain-app '#,run-demo
                       '#,(demo (relative-name (syntax-source written)) (syntax-line written) names)
                       (#%plain-lambda () #,expression))
        expression))
  (kernel-syntax-case form #f
    [(define-values names value)
     (not (or (function? form) (find-syntax (λ (stx) (eq? (syntax-e stx) 'make-struct-type)) #'value)))
     (datum->syntax form (list (car (syntax-e form)) #'names (guarded (syntax->datum #'names) #'value)) form form)]
    [_ (if (declaration? form) form (guarded #f form))]))

(define (dispensable? demo)
  (define (its-name? stx) (and (memq (syntax-e stx) (demo-names demo)) (list? (identifier-binding stx))))
  (not (and (demo-names demo) (find-syntax its-name? functions))))

(define (run-demo demo thunk)
  (define started (current-process-milliseconds))
  (define (note! thing)
    (unless (or (hash-has-key? notes (demo-file demo)) (>= (hash-count notes) 10) (assoc (demo-file demo) skipped))
      (set! notes (hash-set notes
                            (demo-file demo)
                            (format "While loading, line ~a of ~a ended in ~a. The rest was loaded, and that costs nothing."
                                    (demo-line demo) (demo-file demo) (summary thing))))))
  (define (nothing) (apply values (map void (or (demo-names demo) '(#f)))))
  (define (fail thing) (note! thing) (nothing))
  (cond [(or (left-out? demo)
             (and (replaying?) (demo-slow? demo) (not (demo-names demo))))
         (nothing)]
        [else
         (set! running demo)
         (begin0 (let/ec return
                   (with-handlers ([(λ (_) (dispensable? demo)) fail])
                     (parameterize ([exit-handler (λ (_) (call-with-values (λ () (fail "an exit")) return))])
                       (thunk))))
                 (set! running #f)
                 (unless (replaying?)
                   (set-demo-slow?! demo (> (- (current-process-milliseconds) started) slow-milliseconds))))]))
