#lang racket/base
;; Standard ports that cannot flood or block.

(provide standard-output standard-error capture! take-printed make-keyboard)

(define head-bytes 1500)
(define tail-bytes 500)
(define max-output-bytes (expt 2 20))

;; The start and the end of what is only shown.
(define excerpt #"")
(define dropped 0)

(define (write-excerpt data start end)
  (define all (bytes-append excerpt (subbytes data start end)))
  (define excess (max 0 (- (bytes-length all) head-bytes tail-bytes)))
  (set! dropped (+ dropped excess))
  (set! excerpt (if (zero? excess)
                    all
                    (bytes-append (subbytes all 0 head-bytes) (subbytes all (+ head-bytes excess))))))

;; All of standard output, where it is compared.
(define captured #f)
(define on-overflow void)

;; Keep standard output apart until the next `take-printed`. Past the limit, call `escape`.
(define (capture! escape)
  (set! captured (open-output-bytes))
  (set! on-overflow escape))

(define (write-output data start end)
  (cond [(not captured) (write-excerpt data start end)]
        [(> (+ (file-position captured) (- end start)) max-output-bytes)
         (set! captured #f)
         (on-overflow)]
        [else (write-bytes data captured start end)]))

(define (port-for name write-out)
  (make-output-port name always-evt (λ (data start end . _) (write-out data start end) (- end start)) void))

(define standard-output (port-for 'stdout write-output))
(define standard-error (port-for 'stderr write-excerpt))

;; The excerpt, and the captured output, since the last call.
(define (take-printed)
  (define (text start [end (bytes-length excerpt)])
    (bytes->string/utf-8 excerpt #\uFFFD start end))
  (begin0 (values (if (zero? dropped)
                      (text 0)
                      (format "~a\n[~a bytes left out]\n~a" (text 0 head-bytes) dropped (text head-bytes)))
                  (if captured (get-output-string captured) ""))
          (set!-values (excerpt dropped captured) (values #"" 0 #f))))

(define (make-keyboard on-input)
  (make-input-port 'stdin (λ (_) (on-input)) #f void))
