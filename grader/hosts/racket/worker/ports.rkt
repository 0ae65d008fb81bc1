#lang racket/base
;; Standard ports that cannot flood or block.

(provide make-excerpt-port make-keyboard)

(define head-bytes 1500)
(define tail-bytes 500)

;; A port that keeps the start and the end of what is written, and a procedure that takes them.
(define (make-excerpt-port)
  (define kept #"")
  (define dropped 0)
  (define (write-out data start end . _)
    (define all (bytes-append kept (subbytes data start end)))
    (define excess (max 0 (- (bytes-length all) head-bytes tail-bytes)))
    (set! dropped (+ dropped excess))
    (set! kept (if (zero? excess)
                   all
                   (bytes-append (subbytes all 0 head-bytes) (subbytes all (+ head-bytes excess)))))
    (- end start))
  (define (text start [end (bytes-length kept)])
    (bytes->string/utf-8 kept #\uFFFD start end))
  (define (take)
    (begin0 (if (zero? dropped)
                (text 0)
                (format "~a\n[~a bytes left out]\n~a" (text 0 head-bytes) dropped (text head-bytes)))
            (set! kept #"")
            (set! dropped 0)))
  (values (make-output-port 'stdout always-evt write-out void) take))

(define (make-keyboard on-input)
  (make-input-port 'stdin (λ (_) (on-input)) #f void))
