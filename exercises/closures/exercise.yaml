title: Lean closures
language: elc+lists
groups:
  # Every case of the next two groups tells the book's version from the one asked for.
  - name: "3.26 free variables"
    entry: captured
    points: 8
    hint: "A closure holds the names that its body mentions and does not itself bind, and no others."
    cases:
      - {name: nothing is free, program: "let a = 1 in proc (n) -(n, 2)", expect: []}
      - {name: one name of three, program: "let a = 1 b = 2 c = 3 in proc (n) -(b, n)", expect: [b]}
      - {name: names from several scopes, program: "let a = 1 in let b = 2 in let c = 3 in proc () -(c, a)", expect: [a, c]}
      - {name: a parameter is not free, program: "let a = 1 b = 2 in proc (a) -(a, b)", expect: [b]}
      - {name: every part of an if, program: "let a = true b = 2 c = 3 d = 4 in proc () if a then b else c", expect: [a, b, c]}
      - {name: operator and operands, program: "let f = proc (p q) p a = 1 b = 2 c = 3 in proc () (f a c)", expect: [a, c, f]}
      - name: list operations
        program: "let a = 1 b = list(2) c = list(3) d = 4 e = 5 in proc () cons(a, list(car(b), null?(cdr(c)), zero?(d)))"
        expect: [a, b, c, d]
      - {name: an inner let binds, program: "let a = 1 b = 2 in proc () let a = 5 in -(a, b)", expect: [b]}
      - name: the right side of an inner let
        program: "let a = 1 b = 2 in proc () let a = 5 b = a in b"
        expect: [a]
        hint: "The names of a let are bound in its body, but not in its right sides."
      - {name: an inner proc, program: "let a = 1 b = 2 c = 3 in proc () proc (b) -(a, b)", expect: [a]}
      - {name: an inner letrec, program: "let f = 1 a = 2 b = 3 in proc () letrec f(a) = (f -(a, b)) in f", expect: [b]}
      - {name: a closure made by a call, program: "(proc (a b) proc (n) -(n, a) 1 2)", expect: [a]}
      - {name: a recursive procedure holds itself, program: "let a = 1 b = 2 in letrec f(n) = (f -(n, a)) in f", expect: [a, f]}
      - {name: a letrec procedure that never recurs, program: "letrec f(n) = -(n, 1) in f", expect: []}
      - name: a sibling but not its free variables
        program: "let a = 1 in letrec f(n) = (g n) g(n) = -(n, a) h(n) = n in f"
        expect: [g]
      - name: bound in one operand and free in the other
        program: "let cork = 141 wick = 142 soot = 143 in proc (ember) -(let cork = ember in cork, -(cork, wick))"
        expect: [cork, wick]
        hidden: true
      - name: a parameter of one sibling is free in another
        program: "let sail = 251 mast = 252 in proc () letrec hoist(sail) = sail furl(mast) = -(mast, sail) in hoist"
        expect: [sail]
        hidden: true
      - name: a procedure but not what it holds
        program: "let yarn = 361 in let spin = proc () yarn in let loom = 362 in car(list(proc () (spin), loom))"
        expect: [spin]
        hidden: true
      - name: a parameter hides a sibling
        program: "let dusk = 471 in letrec wax(wane) = (wax -(wane, dusk)) wane(moon) = (wax moon) in wax"
        expect: [dusk, wax]
        hidden: true

  - name: "3.35 one closure for each recursive procedure"
    entry: sharing
    points: 6
    hint: "Build the closures when the letrec is evaluated. A lookup then only finds one."
    cases:
      - {name: two lookups, program: "letrec f(n) = n in list(f, f)", expect: [0, 0]}
      - {name: two procedures, program: "letrec f(n) = n g(n) = n in list(g, f, f, g)", expect: [0, 1, 1, 0]}
      - {name: under another name, program: "letrec f(n) = n in let g = f in list(f, g)", expect: [0, 0]}
      - {name: from its own body, program: "letrec f() = f in list(f, (f), ((f)))", expect: [0, 0, 0]}
      - {name: from a sibling's body, program: "letrec f() = g g() = f in list(f, g, (f), (g))", expect: [0, 1, 1, 0]}
      - {name: through another closure, program: "letrec f(n) = n in let get = proc () f in list((get), get, (get))", expect: [0, 1, 0]}
      - name: each evaluation of a letrec builds anew
        program: "let make = proc () letrec f() = f in f in let a = (make) b = (make) in list(a, b, (a), (b))"
        expect: [0, 1, 0, 1]
        hint: "One closure for each evaluation of the letrec, not one for each place in the program."
      - name: each evaluation of a proc builds anew
        program: "letrec make() = proc (n) n in list(make, (make), (make), make)"
        expect: [0, 1, 2, 0]
      - name: at the bottom of a long recursion
        program: "letrec dive(fathoms) = if zero?(fathoms) then dive else (dive -(fathoms, 1)) in list((dive 583), dive)"
        expect: [0, 0]
        hidden: true
      - name: an inner letrec with the same name
        program: |
          letrec echo() = echo
          in let canyon = echo
             in letrec echo() = canyon
                in list(echo, canyon, ((echo)), echo)
        expect: [0, 1, 1, 0]
        hidden: true
      - name: once at every level
        program: |
          letrec stack(plates) = if zero?(plates) then emptylist else cons(stack, (stack -(plates, 1)))
          in (stack 5)
        expect: [0, 0, 0, 0, 0]
        hidden: true

  - name: values are as they were
    points: 3
    hint: "The starter passed this. A closure must still hold everything that its body may need."
    cases:
      - {name: a procedure, program: "let a = 1 in proc (n) -(n, a)", expect: proc}
      - {name: lexical scope, program: "let k = 4 in let f = proc (n) -(n, k) in let k = 90 in (f 10)", expect: 6}
      - {name: a name for an inner closure, program: "let k = 3 in (((proc (a) proc (b) proc () -(-(a, b), k) 20) 5))", expect: 12}
      - {name: a let in a body, program: "let a = 1 b = 20 in (proc () let a = b b = a in -(a, b))", expect: 19}
      - {name: a shadowed binding comes back, program: "let a = 3 in (proc () -(let a = 50 in a, a))", expect: 47}
      - {name: one branch only, program: "let k = 7 in (proc (a) if zero?(a) then k else (k a) 0)", expect: 7}
      - name: mutual recursion over an outer name
        program: |
          let step = 1
          in letrec ping(n) = if zero?(n) then true else (pong -(n, step))
                    pong(n) = if zero?(n) then false else (ping -(n, step))
             in (ping 301)
        expect: false
      - name: map
        program: |
          letrec map(f xs) = if null?(xs) then emptylist else cons((f car(xs)), (map f cdr(xs)))
          in let k = 2 in (map proc (n) -(n, k) list(10, 20, 30))
        expect: [8, 18, 28]
      - {name: an unbound name that is evaluated, program: "let f = proc () k in let k = 1 in (f)", error: unbound}
      - {name: too many operands, program: "(proc (a) a 4 5)", error: arity}
      - {name: too few operands, program: "letrec f(a b) = a in (f 4)", error: arity}
      - {name: an unused operand is evaluated, program: "(proc (a) 3 -(false, 1))", error: type}
      - {name: a number as a test, program: "(proc (a) if a then 1 else 2 3)", error: type}
      - {name: cdr of the empty list, program: "cdr(list())", error: empty-list}
      - name: a letrec leaves the outer environment alone
        program: "let gust = proc () 692 in -(letrec gust() = 50 in (gust), (gust))"
        expect: -642
        hidden: true
      - name: closures made in a recursion
        program: |
          letrec tags(rank) = if zero?(rank) then emptylist else cons(proc () rank, (tags -(rank, 1)))
          in let pile = (tags 246) in list((car(pile)), (car(cdr(pile))))
        expect: [246, 245]
        hidden: true

  - {name: "3.26 random programs", entry: captured, points: 1, generate: 200}
  - {name: "3.35 random programs", entry: sharing, points: 1, generate: 200}
  - {name: random values, points: 1, generate: 200}
