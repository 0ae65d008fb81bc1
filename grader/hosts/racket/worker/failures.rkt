#lang racket/base
;; Describe what was raised: whether the student meant it, and where in their code it came from.

(require racket/list racket/string "sources.rkt" "values.rkt")
(provide exited exited-as-command own-frames raised summary)

(define max-frames 8)
(define max-message 600)

(define exited (hash 'event "raised" 'nature "exit" 'name "exit"))

;; An exit, read as a command's is: status 0 is success, and any other reports an error.
(define (exited-as-command status)
  (if (and (byte? status) (positive? status))
      (hash-set* exited 'nature "meant" 'message (format "status ~a" status))
      (hash 'event "returned" 'value '("nil"))))

(define (summary thing)
  (cond [(string? thing) (bounded thing)]
        [else (format "an error: ~a" (car (regexp-match #px"^[^\n]{0,200}" (hash-ref (raised thing) 'message))))]))

(define (raised thing)
  (define message (if (exn? thing) (exn-message thing) (sketch thing)))
  (define who (cadr (or (regexp-match #px"^([^\\s:]+):" message) '(#f ""))))
  (define signs (and (exn? thing) (not (raised-by-name? who)) (signs-of-accident thing message)))
  (hash 'event "raised"
        'nature (cond [(exn:fail:out-of-memory? thing) "memory"]
                      [(exn:break? thing) "exit"]
                      [signs "accident"]
                      [(regexp-match? #px"(?i:not (yet )?implemented|unimplemented|\\btodo\\b)" message) "unfinished"]
                      [else "meant"])
        'name (cond [(or (exn:fail:syntax? thing) (exn:fail:read? thing)) "syntax error"]
                    [(and (exn? thing) (regexp-match? #rx"^exn" (struct-name thing))) "error"]
                    [else (bounded (or (struct-name thing) "raised"))])
        'message (bounded (string-replace (plainer message) (path->string home) ""))
        'kind (bounded (cond [(symbol? thing) (symbol->string thing)]
                             [(equal? (struct-name thing) "exn:fail") who]
                             [else ""]))
        'signs (or signs '())
        'frames (if (exn? thing) (frames-of thing) '())))

(define (plainer message)
  (regexp-replace #rx"^default-load-handler: expected a `module' declaration, but found something else"
                  message
                  "a file must start with a line such as `#lang eopl` or `#lang racket`"))

;; #f for an error that was meant. Else the kinds of error of which this accident is the natural sign.
(define (signs-of-accident exn message)
  (define (says? pattern) (regexp-match? pattern message))
  (cond [(exn:fail:contract:divide-by-zero? exn) '("division-by-zero")]
        [(exn:fail:contract:arity? exn) '("arity")]
        ;; While a program runs, these come from a student who hands it to Racket's `eval`.
        [(exn:fail:contract:variable? exn) (if (says? #rx"in module: top-level") '("unbound") '())]
        [(exn:fail:syntax? exn) (if (says? #rx"unbound identifier") '("unbound") '("syntax"))]
        [(or (exn:fail:filesystem? exn) (exn:fail:network? exn) (exn:fail:unsupported? exn)) '()]
        [(exn:fail:contract? exn)
         (cond [(says? #rx"no value (found )?for key") '("unbound")]
               [(says? #rx"same size|same length") '("arity")]
               [(says? #px"^(m?c[ad]+r|first|rest):.*given: '?\\(\\)") past-the-end]
               [(gave-empty-list? message) (cons "type" past-the-end)]
               [(says? #px"^(c[ad]+r|second):.*given: #f") '("unbound" "type")] ; what assq gave
               [else '("type")])]
        ;; The checks that define-datatype, cases and match make for themselves.
        [(says? #px"^[^\\s:]+: bad value for \\S+ field|^cases: not a|^match[^\\s:]*: no matching")
         (cons "type" (if (gave-empty-list? message) past-the-end '()))]
        [else #f]))

;; A chain of cells, as a list or as an environment, was followed past its end.
(define past-the-end '("empty-list" "unbound"))

(define (gave-empty-list? message)
  (define given (regexp-match #px"(?:given:|clause for) '?(?:#<|#\\(struct:|\\()?([^\\s()>]*)" message))
  (and given (or (equal? (cadr given) "") (memq (role-named (cadr given)) '(empty nil-or-empty))) #t))

;; `(raise-argument-error 'who ...)` raises just what a primitive does. Only the source tells them apart.
(define (raised-by-name? who)
  (define pattern (pregexp (format "\\(raise-[a-z-]+-error\\s+'~a[\\s)]" (regexp-quote who))))
  (for/or ([source (in-hash-values source-texts)]) (regexp-match? pattern source)))

(define (frames-of exn)
  (define places (if (exn:srclocs? exn) ((exn:srclocs-accessor exn) exn) '()))
  (or (for/first ([place places] #:when (own-place? place)) (list (frame #f place)))
      (own-frames (exn-continuation-marks exn))))

;; Racket knows which functions were running, and so points at the lines where they start.
(define (own-frames marks)
  (define context (filter (λ (step) (own-place? (cdr step))) (continuation-mark-set->context marks)))
  (define distinct (remove-duplicates context))
  (for/list ([step (reverse (take distinct (min max-frames (length distinct))))])
    (frame (car step) (cdr step))))

(define (own-place? place)
  (and place (srcloc-line place) (own-file? (source-of place))))

(define (source-of place)
  (if (string? (srcloc-source place)) (string->path (srcloc-source place)) (srcloc-source place)))

(define (frame function place)
  (hash 'file (relative-name (source-of place))
        'line (srcloc-line place)
        'function (bounded (format "~a" (or function "")))))

(define (bounded text)
  (substring text 0 (min max-message (string-length text))))
