#lang racket/base
;; The namespace in which a submission is first loaded. A fork server has the book's libraries ready in it.

(provide preload-libraries! first-namespace collect-after-loading)

(define preloaded #f)
(define preloaded-bytes 0)

(define (first-namespace)
  (begin0 (or preloaded (make-base-empty-namespace))
          (set! preloaded #f)))

;; A full collection is slow, and is due when memory has doubled. Do it now unless that is far off.
(define (collect-after-loading)
  (collect-garbage 'minor)
  (when (> (current-memory-use) (* 1.4 preloaded-bytes))
    (collect-garbage)))

(define sample #<<END
#lang eopl
(define lexer '((number (digit) number)))
(define grammar '((tree (number) leaf)))
(sllgen:make-define-datatypes lexer grammar)
(define parse (sllgen:make-string-parser lexer grammar))
(cases tree (parse "1") (leaf (n) (let loop () (cond [n] [else (eopl:error 'loop "")]))))
END
  )

;; Declare each library that the sample needs. None is left instantiated, since eopl changes how Racket prints
;; and fails, and a submission that does not ask for that must not get it.
(define (preload-libraries!)
  (when (collection-file-path "main.rkt" "eopl" #:fail (λ (_) #f))
    (define scratch (make-base-namespace))
    (define files '())
    (define load (current-load/use-compiled))
    (parameterize ([current-namespace scratch]
                   [current-load/use-compiled (λ (file name) (set! files (cons file files)) (load file name))])
      (thread-wait (thread run-sample)))
    (set! preloaded (make-base-empty-namespace))
    (for ([file files] #:when (parameterize ([current-namespace scratch]) (module-declared? file)))
      (namespace-attach-module-declaration scratch file preloaded)))
  (collect-garbage)
  (set! preloaded-bytes (current-memory-use)))

(define (run-sample)
  (parameterize ([read-accept-reader #t] [current-module-declare-name (make-resolved-module-path 'sample)])
    (eval (read-syntax 'sample (open-input-string sample))))
  (dynamic-require ''sample #f))
