#lang racket/base
;; errortrace's test coverage, and none of its other annotations.

(require racket/unit errortrace/stacktrace)
(provide annotate)

;; The expanded module, with the syntax that `on-expression` gives for each expression put before it.
(define (annotate module on-expression)
  (define (with-mark source expression phase) expression)
  (define test-coverage-enabled (make-parameter #t))
  (define test-covered on-expression)
  (define initialize-test-coverage-point void)
  (define profile-key #f)
  (define profiling-enabled (make-parameter #f))
  (define-values (initialize-profile-point register-profile-start register-profile-done) (values void void void))
  (define-values/invoke-unit stacktrace@ (import stacktrace-imports^) (export stacktrace^))
  (annotate-top module 0))
