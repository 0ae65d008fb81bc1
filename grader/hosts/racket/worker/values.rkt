#lang racket/base
;; Read what a student's function returned, by the same rules as for Python.

(require racket/list racket/match)
(provide error-value? read-value role-named sketch struct-fields struct-name)

;; Each is well above what an exercise may expect.
(define max-parts 40000)
(define max-depth 120)
(define max-bits 14000)
(define max-characters 600000)

(define max-guesses 5)

(define accepted
  (string-append "Return a plain number, boolean, list, hash or procedure, or a variant or struct that is named"
                 " for what it is: num-val, bool-val, proc-val, list-val, pair-val, emptylist-val."))

(define inspector (current-inspector))

(define (name-and-fields value)
  (parameterize ([current-inspector inspector])
    (and (struct? value) (vector->list (struct->vector value)))))

(define (struct-fields value)
  (match (name-and-fields value) [(cons _ fields) fields] [#f #f]))

(define (struct-name value)
  (match (name-and-fields value)
    [(cons name _) (regexp-replace #rx"^struct:" (symbol->string name) "")]
    [#f #f]))

;; The role in a name such as `num-val`, `numV` or `scheme-number`. Its longest known ending counts.
(define roles (make-hash))
(define (role-named name)
  (hash-ref! roles name
             (λ () (role-of-words (map string-downcase (regexp-match* #px"[A-Z]+(?![a-z])|[A-Za-z][a-z]*" name))))))

(define (role-of-words words)
  (match words
    ['() #f]
    [(list (or "t" "ty" "type") _ ... (not "error" "val")) #f] ; what a type checker returns
    [(list stem ..1 (or "val" "value" "v" "obj" "object"))
     (match (role-of-words stem) ['function 'procedure] [role role])]
    [_ (or (role-of-word (regexp-replace #rx"val(ue)?$" (apply string-append words) ""))
           (role-of-words (cdr words)))]))

(define (role-of-word word)
  (match word
    [(or "num" "number" "int" "integer" "float" "real" "double" "rational" "numeric") 'number]
    [(or "bool" "boolean") 'boolean]
    ["true" 'true]
    ["false" 'false]
    [(or "str" "string" "text") 'string]
    [(or "sym" "symbol") 'symbol]
    [(or "pair" "cons" "cell" "conscell" "nonemptylist" "listnode") 'pair]
    ["list" 'list]
    [(or "emptylist" "empty" "nillist" "nulllist") 'empty]
    [(or "nil" "null") 'nil-or-empty]
    [(or "none" "void" "unit") 'nil]
    [(or "function" "func" "fun" "fn" "lambda") 'function] ; a procedure, or else a piece of syntax
    [(or "clo" "clos" "primitive" "builtin") 'procedure]
    [(regexp #rx"(proc|procedure|closure)$") 'procedure]
    [(regexp #rx"error$") 'error]
    [_ #f]))

;; A variant or a struct, or a list such as '(num-val 5), as its role, its name and its fields. Else #f.
(define (tagged value)
  (match value
    [(list (? symbol? (app symbol->string (and tag (regexp #rx"-val$")))) fields ...) (list* (role-named tag) tag fields)]
    [(app struct-name (? string? name)) (list* (role-named name) name (struct-fields value))]
    [_ #f]))

(define (role-of value)
  (match (tagged value) [(cons role _) role] [#f #f]))

(define (error-value? value)
  (or (exn? value) (eq? (role-of value) 'error)))

(define (any-list? value)
  (or (memq (role-of value) '(pair list empty nil-or-empty))
      (and (not (tagged value)) (or (null? value) (pair? value) (mpair? value) (vector? value)))))

(define (name? value) (or (string? value) (symbol? value)))

(define (sketch value)
  (if (and (exact-integer? value) (> (integer-length value) 200))
      "a very large integer"
      (parameterize ([error-print-width 80]) (format "~e" value))))

;; The value as JSON, and what was guessed. Only an own language has floats, nil, symbols and variants.
(define (read-value whole own-language?)
  (let/ec return
    (define parts 0)
    (define characters 0)
    (define guesses '())

    (define (too-large)
      (return (list "unreadable" "a very large value" "The result contains itself, or is far larger than any answer.") '()))

    (define (count! depth)
      (set! parts (add1 parts))
      (when (or (> parts max-parts) (> depth max-depth)) (too-large)))

    (define (text name)
      (define string (if (symbol? name) (symbol->string name) name))
      (set! characters (+ characters (string-length string)))
      (if (> characters max-characters) (too-large) string))

    ;; The `count` fields that hold the value, or #f, with a note if more of them could.
    ;; An own language may need them all, so there no guess is made.
    (define (contents name fields count fits?)
      (define fitting (if (> (length fields) count) (filter fits? fields) fields))
      (define ambiguous? (> (length fitting) count))
      (when (and ambiguous? (< (length guesses) max-guesses))
        (define guess (format "~.a can be read in more than one way: its value was taken from ~a that could hold it."
                              name
                              (cond [own-language? "all the fields"] [(= count 1) "the first field"] [else "the first two"])))
        (set! guesses (cons guess (remove guess guesses))))
      (and (>= (length fitting) count) (not (and ambiguous? own-language?)) (take fitting count)))

    (define (read value depth)
      (count! depth)
      (match (tagged value)
        [#f (read-plain value depth)]
        [(list* role name fields)
         (or (read-by-role value role name fields depth)
             (cond [(procedure? value) '("proc")]
                   [own-language? (list "variant" (text name) (read-all fields depth))]
                   [else (unreadable value)]))]))

    (define (read-all items depth)
      (for/list ([item items]) (read item (add1 depth))))

    (define (read-by-role value role name fields depth)
      (define (atom fits? [convert values])
        (match (contents name fields 1 fits?)
          [(list (? fits? inner)) (read-plain (convert inner) depth)]
          [_ #f]))
      (case role
        [(number) (atom number?)]
        [(boolean) (atom boolean?)]
        [(true false) (list "bool" (eq? role 'true))]
        [(string) (atom name? text)]
        [(symbol) (atom name? (compose string->symbol text))]
        [(procedure) '("proc")]
        [(function) (and (not own-language?) '("proc"))]
        [(empty) '("list" ())]
        [(nil-or-empty) (if own-language? '("nil-or-empty" ()) '("list" ()))]
        [(nil) (and own-language? '("nil"))]
        [(pair list) (and (cell-of value) (read-chain value depth))]
        [else #f]))

    (define (read-plain value depth)
      (match value
        [(? boolean?) (list "bool" value)]
        [(and (? rational?) (? exact?))
         (when (> (max (integer-length (numerator value)) (integer-length (denominator value))) max-bits)
           (too-large))
         (list "num" (text (number->string value)))]
        [(? name?) (list (cond [(not own-language?) "text"] [(string? value) "string"] [else "symbol"]) (text value))]
        ['() '("list" ())]
        [(list (? symbol? (app symbol->string (app role-named (or 'procedure 'function)))) fields ...)
         #:when (not (or own-language? (andmap name? fields)))
         '("proc")]
        [(or (? pair?) (? mpair?)) (read-chain value depth)]
        [(? vector?) (list "list" (read-all value depth))]
        [(? procedure?) '("proc")]
        [(and (? hash?) (app hash-keys (list (? name?) ...)))
         (list "map" (for/hasheq ([(name held) value])
                       (values (string->symbol (text name)) (read held (add1 depth)))))]
        [_ #:when (not own-language?) (unreadable value)]
        [(? real?) (list "float" (regexp-replace #rx"^[+]?(-?inf|nan)[.].$" (number->string value) "\\1"))]
        [(? void?) '("nil")]
        [(? char?) (list "string" (text (string value)))]
        [(box held) (list "variant" "box" (read-all (list held) depth))]
        [_ (unreadable value)]))

    ;; A list of a car and a cdr, or of the one field that holds all the items. Else #f.
    (define (cell-of value)
      (match* ((tagged value) value)
        [(#f (or (cons first rest) (mcons first rest))) (list first rest)]
        [((list 'list _) _) '(())]
        [((list (or 'pair 'list) _ (? any-list? items)) _) (list items)]
        ;; A cdr comes after its car. What comes after a whole list only describes it.
        [((list 'list _ (? any-list? items) (not (? any-list?)) ...) _) (list items)]
        [((list* (or 'pair 'list) name fields) _) (contents name fields 2 (λ (field) (not (name? field))))]
        [(_ _) #f]))

    ;; Cons cells of any make, followed in a loop since a list may be long.
    (define (read-chain value depth [cars '()])
      (count! depth)
      (match (cell-of value)
        [(list first rest) (read-chain rest depth (cons (read first (add1 depth)) cars))]
        [(list items) (read-chain items depth cars)]
        [#f (match (read value (add1 depth))
              [(list (or "list" "nil-or-empty") items) (list "list" (append (reverse cars) items))]
              [last (count! (+ depth (length cars)))
                    (for/fold ([rest last]) ([car cars]) (list "pair" car rest))])]))

    (let ([json (read whole 0)])
      (values json guesses))))

(define (unreadable value)
  (list "unreadable"
        (sketch value)
        (cond [(void? value) "#<void> is not a value: a `cond` with no true clause, or a `when`, gives it."]
              [(number? value) "A decimal is not exact: use integers and fractions."]
              [else accepted])))
