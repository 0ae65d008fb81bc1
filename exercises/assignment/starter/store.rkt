#lang eopl
;; The store, in which a reference is a number. This file is given: you need not change it.

(require (only-in racket/base hash-clear! hash-count hash-ref hash-set! make-hasheqv))
(provide initialize-store! reference? newref deref setref!)

(define the-store (make-hasheqv))

;; initialize-store! : () -> Unspecified
(define (initialize-store!)
  (hash-clear! the-store))

;; reference? : Any -> Bool
(define reference? integer?)

;; newref : Any -> Ref
(define (newref contents)
  (let ([ref (hash-count the-store)])
    (hash-set! the-store ref contents)
    ref))

;; deref : Ref -> Any
(define (deref ref)
  (hash-ref the-store ref))

;; setref! : Ref * Any -> Unspecified
(define (setref! ref contents)
  (hash-set! the-store ref contents))
