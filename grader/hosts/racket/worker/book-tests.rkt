#lang racket/base
;; Stands in for eopl/tests/private/utils. The book's code requires it, and some distributions leave it out.

(require rackunit (for-syntax racket/base))
(provide (all-from-out rackunit) check-error define-syntax define-syntax-rule (for-syntax syntax-rules ...))

(define-syntax-rule (check-error expression message)
  (check-exn (regexp (regexp-quote message)) (λ () expression)))
