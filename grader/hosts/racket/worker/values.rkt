#lang racket/base
;; Reading what a student's function returned, by the same rules as for Python.

(require racket/match)
(provide error-value? read-value sketch struct-name)

;; Each is well above what an exercise may expect.
(define max-parts 40000)
(define max-depth 120)
(define max-bits 14000)
(define max-characters 600000)

(define accepted
  (string-append "Return a plain number, boolean, list, hash or procedure, or a variant or struct that is named"
                 " for what it is: num-val, bool-val, proc-val, list-val, pair-val, emptylist-val."))

(define inspector (current-inspector))

(define (name-and-fields value)
  (parameterize ([current-inspector inspector])
    (and (struct? value) (vector->list (struct->vector value)))))

(define (struct-name value)
  (match (name-and-fields value)
    [(cons name _) (regexp-replace #rx"^struct:" (symbol->string name) "")]
    [#f #f]))

(define (role-named name)
  (match (regexp-replace #rx"val(ue)?$" (regexp-replace* #rx"[-_]" (string-downcase name) "") "")
    [(or "num" "number" "int" "integer") 'number]
    [(or "bool" "boolean") 'boolean]
    [(or "pair" "cons" "conscell") 'pair]
    ["list" 'list]
    [(or "emptylist" "empty" "nil" "null") 'empty]
    [(regexp #rx"(proc|procedure|closure)$") 'procedure]
    [(regexp #rx"error$") 'error]
    [_ #f]))

;; A variant or a struct, or a list such as '(num-val 5), as its role and its fields.
(define (tagged value)
  (match value
    [(list (? symbol? (app symbol->string (and tag (regexp #rx"-val$")))) fields ...) (cons (role-named tag) fields)]
    [(app struct-name (? string? name)) (cons (role-named name) (cdr (name-and-fields value)))]
    [_ '(#f)]))

(define (error-value? value)
  (or (exn? value) (eq? (car (tagged value)) 'error)))

(define (sketch value)
  (if (and (exact-integer? value) (> (integer-length value) 200))
      "a very large integer"
      (parameterize ([error-print-width 80]) (format "~e" value))))

(define (read-value whole)
  (let/ec return
    (define parts 0)
    (define characters 0)

    (define (too-large)
      (return (list "unreadable" "a very large value" "The result contains itself, or is far larger than any answer.")))

    (define (count! depth)
      (set! parts (add1 parts))
      (when (or (> parts max-parts) (> depth max-depth)) (too-large)))

    (define (text name)
      (define string (if (symbol? name) (symbol->string name) name))
      (set! characters (+ characters (string-length string)))
      (if (> characters max-characters) (too-large) string))

    (define (read value depth)
      (count! depth)
      (match (tagged value)
        [(or (list 'number (? number? inner) _ ...) (list 'boolean (? boolean? inner) _ ...)) (read inner depth)]
        [(list 'procedure _ ...) '("proc")]
        [(or (list 'empty _ ...) (list 'list)) '("list" ())]
        [(list (or 'pair 'list) _ _) (read-chain value depth)]
        [(list (or 'pair 'list) inner)
         (match (read inner (add1 depth))
           [(and held (cons (or "list" "pair") _)) held]
           [_ (unreadable value)])]
        [_ (read-plain value depth)]))

    (define (read-plain value depth)
      (match value
        [(? boolean?) (list "bool" value)]
        [(and (? rational?) (? exact?))
         (when (> (max (integer-length (numerator value)) (integer-length (denominator value))) max-bits)
           (too-large))
         (list "num" (text (number->string value)))]
        [(or (? string?) (? symbol?)) (list "text" (text value))]
        ['() '("list" ())]
        [(or (? pair?) (? mpair?)) (read-chain value depth)]
        [(? procedure?) '("proc")]
        [(and (? hash?) (app hash-keys (list (or (? string?) (? symbol?)) ...)))
         (list "map" (for/hasheq ([(name held) value])
                       (values (string->symbol (text name)) (read held (add1 depth)))))]
        [_ (unreadable value)]))

    ;; Cons cells of any make, followed in a loop since a list may be long.
    (define (read-chain value depth [cars '()])
      (count! depth)
      (match* ((tagged value) value)
        [((list (or 'pair 'list) first rest) _) (read-chain rest depth (cons (read first (add1 depth)) cars))]
        [((list (or 'pair 'list) (? pair? inner)) _) (read-chain inner depth cars)]
        [((cons #f _) (or (cons first rest) (mcons first rest)))
         (read-chain rest depth (cons (read first (add1 depth)) cars))]
        [(_ _)
         (match (read value (add1 depth))
           [(list "list" items) (list "list" (append (reverse cars) items))]
           [last (count! (+ depth (length cars)))
                 (for/fold ([rest last]) ([car cars]) (list "pair" car rest))])]))

    (read whole 0)))

(define (unreadable value)
  (list "unreadable"
        (sketch value)
        (cond [(void? value) "#<void> is not a value: a `cond` with no true clause, or a `when`, gives it."]
              [(number? value) "A decimal is not exact: use integers and fractions."]
              [else accepted])))
