#lang racket/base
;; Tell the student's files, and the syntax that was written in them, from everything else.

(require syntax/kerncase)
(provide home own-file? own-syntax? relative-name source-texts find-syntax declaration? defined-names function?)

(define home (current-directory))

(define own-path (regexp (string-append "^" (regexp-quote (path->string home)) "(?![.]worker)")))

(define (own-file? path)
  (and (path? path) (regexp-match? own-path path)))

(define (own-syntax? stx)
  (and (syntax-line stx) (own-file? (syntax-source stx))))

(define (relative-name path)
  (regexp-replace* #rx"\\\\" (substring (path->string path) (string-length (path->string home))) "/"))

;; The bytes of each Racket file, by its path.
(define source-texts
  (for/hash ([path (in-directory home)]
             #:when (and (regexp-match? #rx"(?i:[.](rkt|scm|ss))$" path) (file-exists? path)))
    (define all (call-with-input-file path (λ (file) (read-bytes (max 1 (file-size path)) file))))
    (values path (if (eof-object? all) #"" all))))

;; The first part of the syntax, outermost first, of which `wanted?` holds.
(define (find-syntax wanted? tree)
  (cond [(syntax? tree) (if (wanted? tree) tree (find-syntax wanted? (syntax-e tree)))]
        [(pair? tree) (or (find-syntax wanted? (car tree)) (find-syntax wanted? (cdr tree)))]
        [else #f]))

;; Is this expanded form something other than an expression?
(define (declaration? form)
  (and (pair? (syntax-e form))
       (memq (syntax-e (car (syntax-e form)))
             '(define-values define-syntaxes begin-for-syntax #%require #%provide #%declare module module*))))

;; Does this expanded form define a function?
(define (function? form)
  (kernel-syntax-case form #f
    [(define-values _ (#%plain-lambda . _)) #t]
    [(define-values _ (case-lambda . _)) #t]
    [_ #f]))

(define (defined-names form)
  (kernel-syntax-case form #f
    [(define-values (name ...) _) (syntax->list #'(name ...))]
    [(define-syntaxes (name ...) _) (syntax->list #'(name ...))]
    [_ '()]))
