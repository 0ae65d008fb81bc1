#lang racket/base
;; Loading a submission, and finding its functions, which need not be exported.

(provide home own-file? load-entries)

(define home (current-directory))

(define own-path (regexp (string-append "^" (regexp-quote (path->string home)) "(?![.]worker)")))

(define (own-file? path)
  (and (path? path) (regexp-match? own-path path)))

;; The first load compiles. A later one starts from that code, with all of its state new.
(define compiled-in #f)

(define (load-entries module names)
  (define path (simplify-path (build-path home module)))
  (define namespace (make-base-empty-namespace))
  (when compiled-in
    (namespace-attach-module-declaration compiled-in path namespace))
  (current-namespace namespace)
  (current-directory (simplify-path (build-path path 'up)))
  (dynamic-require path #f)
  (namespace-require 'racket/base)
  (unless compiled-in
    (set! compiled-in namespace)
    (collect-garbage)) ; or the first case would pay for clearing up after the compiler
  (for*/hash ([name names]
              [entry (in-value (entry-named name path))]
              #:when entry)
    (values name entry)))

(define (entry-named name path)
  (for/or ([symbol (if (equal? name "run") '(run eval) (list (string->symbol name)))])
    (define value (own-value symbol path))
    (and (procedure? value) (procedure-arity-includes? value 1) value)))

;; What the name means inside the module, if one of the student's files defines it. Racket's `eval` is not.
(define (own-value symbol path)
  (define inside (module->namespace path))
  (define binding (parameterize ([current-namespace inside])
                    (identifier-binding (namespace-symbol->identifier symbol))))
  (and (list? binding)
       (let ([definer (resolved-module-path-name (module-path-index-resolve (car binding)))])
         (own-file? (if (pair? definer) (car definer) definer)))
       (namespace-variable-value symbol #t (λ () #f) inside)))
