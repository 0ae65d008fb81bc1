#lang racket/base
;; Answers the grader's requests, as docs/worker-protocol.md describes them.

(require json "failures.rkt" "loading.rkt" "ports.rkt" "values.rkt")

(define requests (current-input-port))
(define replies (current-output-port))
(define sending (make-semaphore 1))
(define-values (printed take-output) (make-excerpt-port))

(define (send reply)
  (call-with-semaphore
   sending
   (λ ()
     (write-json (hash-set reply 'output (take-output)) replies)
     (newline replies)
     (flush-output replies))))

(define leave (exit-handler))

(define (halt why marks)
  (send (hash 'event "halted" 'why why 'frames (own-frames marks)))
  (leave 0))

;; Whatever the student's code does, short of never ending, there is one reply.
(define (reply-to task)
  (define started (current-process-milliseconds))
  (define reply
    (let/ec return
      (with-handlers ([(λ (_) #t) raised])
        (parameterize ([exit-handler (λ (_) (return exited))])
          (call-with-continuation-prompt task (default-continuation-prompt-tag) (λ _ exited))))))
  (send (hash-set reply 'seconds (/ (- (current-process-milliseconds) started) 1000.0))))

(define entries (hash))

(define (load-module request)
  (set! entries (load-entries (hash-ref request 'module) (hash-ref request 'entries)))
  (hash 'event "loaded" 'entries (hash-keys entries)))

(define (answer question)
  (define value ((hash-ref entries (hash-ref question 'entry)) (hash-ref question 'program)))
  (if (error-value? value)
      (raised value)
      (hash 'event "returned" 'value (read-value value))))

(define (work)
  (define request (thread-receive))
  (if (equal? (hash-ref request 'do) "load")
      (reply-to (λ () (load-module request)))
      (for ([question (hash-ref request 'questions)])
        (reply-to (λ () (answer question)))))
  (work))

(define worker
  (parameterize ([current-output-port printed]
                 [current-error-port printed]
                 [current-input-port (make-keyboard (λ () (halt "input" (current-continuation-marks))))]
                 ;; An inspector beneath ours lets us see the fields of the student's structs.
                 [current-inspector (make-inspector)])
    (thread work)))

(void (thread (λ () (thread-wait worker) (leave 1))))

(send (hash 'event "ready"))
(for ([line (in-bytes-lines requests)])
  (define request (bytes->jsexpr line))
  (if (equal? (hash-ref request 'do) "halt")
      (halt "asked" (continuation-marks worker))
      (thread-send worker request)))
