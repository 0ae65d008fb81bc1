title: Eliminating names
language: elc+cond
out_of_scope: [unchecked-arity]  # the book's nameless procedure does not know how many parameters it has
# Every translation has a binding form or a variable in it, so an interpreter that keeps names matches none.
groups:
  - name: "one name to a rib: translation"
    entry: translate
    points: 1
    hint: "The starter passed this. The depth counts the ribs between a variable and its binding."
    cases:
      - {name: depths, program: "let a = 1 in let b = 2 in -(a, b)", expect: "%let 1 in %let 2 in -(%lexvar 1 0, %lexvar 0 0)"}
      - {name: shadowing, program: "let a = 1 in let a = a in a", expect: "%let 1 in %let %lexvar 0 0 in %lexvar 0 0"}
      - name: a procedure and a call
        program: "let k = true in (proc (n) if k then zero?(n) else false -4)"
        expect: "%let true in (%nameless-proc (if %lexvar 1 0 then zero?(%lexvar 0 0) else false) -4)"
      - {name: an unbound name, program: "-(let a = 1 in a, a)", error: unbound}
      - name: one name at two depths
        program: "let teal = 163 in -(let rust = teal in -(teal, rust), teal)"
        expect: "%let 163 in -(%let %lexvar 0 0 in -(%lexvar 1 0, %lexvar 0 0), %lexvar 0 0)"
        hidden: true

  - name: "one name to a rib: values"
    points: 1
    hint: "The starter passed this."
    cases:
      - {name: a shadowed binding comes back, program: "let a = 3 in -(let a = 50 in a, a)", expect: 47}
      - {name: lexical scope, program: "let k = 4 in let f = proc (n) -(n, k) in let k = 90 in (f 10)", expect: 6}
      - {name: a procedure, program: "proc (n) n", expect: proc}
      - {name: one branch only, program: "if zero?(0) then 8 else -(true, 1)", expect: 8}
      - {name: a number as a test, program: "let a = 1 in if a then 2 else 3", error: type}
      - {name: a boolean as a number, program: "let a = true in -(a, 1)", error: type}
      - {name: an unused operand is evaluated, program: "(proc (a) 3 (4 5))", error: type}
      - {name: currying, program: "((proc (gold) proc (lead) -(gold, lead) 794) 82)", expect: 712, hidden: true}

  - name: "3.38 cond: translation"
    entry: translate
    points: 3
    hint: "cond binds nothing: translate each test and each result in the same static environment."
    cases:
      - name: one clause
        program: "let a = 0 in cond zero?(a) ==> a end"
        expect: "%let 0 in cond zero?(%lexvar 0 0) ==> %lexvar 0 0 end"
      - name: clauses keep their order
        program: "let a = false in let b = true in cond a ==> 1 b ==> a end"
        expect: "%let false in %let true in cond %lexvar 1 0 ==> 1 %lexvar 0 0 ==> %lexvar 1 0 end"
      - {name: no clauses, program: "proc (a) cond end", expect: "%nameless-proc (cond end)"}
      - name: a binding made in a test
        program: "let a = 5 in cond let b = true in b ==> a end"
        expect: "%let 5 in cond %let true in %lexvar 0 0 ==> %lexvar 0 0 end"
      - name: nested conds
        program: "proc (fog) cond fog ==> proc (mist) cond mist ==> fog end true ==> 275 end"
        expect: "%nameless-proc (cond %lexvar 0 0 ==> %nameless-proc (cond %lexvar 0 0 ==> %lexvar 1 0 end) true ==> 275 end)"
        hidden: true

  - name: "3.38 cond: values"
    points: 3
    hint: "Try the tests in order. At the first true one, evaluate its right side and nothing more."
    cases:
      - {name: a later clause, program: "let a = 2 in cond zero?(a) ==> 10 zero?(-(a, 2)) ==> a end", expect: 2}
      - {name: the first true test wins, program: "cond false ==> 10 true ==> 20 true ==> 30 end", expect: 20}
      - {name: later tests are not evaluated, program: "cond true ==> 6 zero?(true) ==> 7 end", expect: 6}
      - {name: other results are not evaluated, program: "cond false ==> (1 2) true ==> 8 true ==> (3 4) end", expect: 8}
      - {name: no test is true, program: "let a = 1 in cond zero?(a) ==> a end", error: no-match}
      - {name: a number as a test, program: "cond 5 ==> 1 true ==> 2 end", error: type}
      - name: cond in a closure
        program: "(let dew = 386 in proc (rain) cond zero?(rain) ==> dew true ==> -(dew, rain) end 19)"
        expect: 367
        hidden: true

  - name: "3.41 ribs: translation"
    entry: translate
    points: 5
    hint: "Each let and proc adds one rib, even an empty one. An address is the depth, then the position."
    cases:
      - {name: positions, program: "let a = 1 b = 2 c = 3 in -(c, a)", expect: "%let 1 2 3 in -(%lexvar 0 2, %lexvar 0 0)"}
      - name: depths and positions
        program: "let a = 1 b = 2 c = 3 in let d = 4 e = 5 in -(c, e)"
        expect: "%let 1 2 3 in %let 4 5 in -(%lexvar 1 2, %lexvar 0 1)"
      - name: right sides are outside the rib
        program: "let a = 1 b = 2 in let b = a a = b in a"
        expect: "%let 1 2 in %let %lexvar 0 0 %lexvar 0 1 in %lexvar 0 1"
      - {name: parameters and operands, program: "(proc (a b) -(b, a) 7 8)", expect: "(%nameless-proc (-(%lexvar 0 1, %lexvar 0 0)) 7 8)"}
      - {name: an empty let adds a rib, program: "let a = 1 in let in a", expect: "%let 1 in %let in %lexvar 1 0"}
      - {name: no parameters add a rib, program: "let a = 1 in (proc () a)", expect: "%let 1 in (%nameless-proc (%lexvar 1 0))"}
      - {name: a right side cannot see its neighbour, program: "let a = 2 b = a in b", error: unbound}
      - name: three ribs
        program: "proc (do re mi) proc (fa do) let so = mi la = do in (re so la fa do)"
        expect: >-
          %nameless-proc (%nameless-proc (%let %lexvar 1 2 %lexvar 0 1
          in (%lexvar 2 1 %lexvar 0 0 %lexvar 0 1 %lexvar 1 0 %lexvar 1 1)))
        hidden: true
      - name: a rib ends with its body
        program: "let hare = 497 stoat = 498 in -(let stoat = 499 vole = hare in stoat, stoat)"
        expect: "%let 497 498 in -(%let 499 %lexvar 0 0 in %lexvar 0 0, %lexvar 0 1)"
        hidden: true

  - name: "3.41 ribs: values"
    points: 4
    hint: "The environment must have the same shape as the static one: one rib of values for each rib of names."
    cases:
      - {name: three bindings, program: "let a = 30 b = 8 c = 1 in -(a, -(b, c))", expect: 23}
      - {name: a swap, program: "let a = 1 b = 20 in let a = b b = a in -(a, b)", expect: 19}
      - {name: three parameters, program: "(proc (a b c) -(a, -(b, c)) 40 7 2)", expect: 35}
      - {name: empty ribs, program: "let a = 6 in let in (proc () let in a)", expect: 6}
      - {name: a closure keeps its ribs, program: "let f = (proc (a b) proc (c) -(b, c) 1 50) k = 9 in (f k)", expect: 41}
      - {name: an unused right side is evaluated, program: "let a = 1 b = zero?(false) in a", error: type}
      - name: a call from a deeper scope
        program: "let salt = 508 lime = 9 in let mix = proc (sugar ice) -(salt, -(ice, lime)) in let salt = 1 in (mix salt 70)"
        expect: 447
        hidden: true

  - name: "letrec: translation"
    entry: translate
    points: 4
    hint: "A procedure's body sees its parameters at depth 0, and the procedures of the letrec at depth 1."
    cases:
      - {name: recursion, program: "letrec f(n) = (f n) in f", expect: "%letrec (%lexvar 1 0 %lexvar 0 0) in %lexvar 0 0"}
      - name: siblings
        program: "letrec f(a b) = (g b) g(c) = (f c c) in g"
        expect: "%letrec (%lexvar 1 1 %lexvar 0 1) (%lexvar 1 0 %lexvar 0 0 %lexvar 0 0) in %lexvar 0 1"
      - name: an outer name
        program: "let k = 1 in letrec f() = k in -((f), k)"
        expect: "%let 1 in %letrec %lexvar 2 0 in -((%lexvar 0 0), %lexvar 1 0)"
      - {name: a parameter hides the procedure, program: "letrec f(f) = f in f", expect: "%letrec %lexvar 0 0 in %lexvar 0 0"}
      - {name: an empty letrec adds a rib, program: "let a = 1 in letrec in a", expect: "%let 1 in %letrec in %lexvar 1 0"}
      - {name: a parameter is not seen outside, program: "letrec f(n) = n in n", error: unbound}
      - name: a letrec in a letrec
        program: "letrec root(soil) = letrec stem() = soil leaf(sun) = (root (stem)) in leaf in (root 619)"
        expect: "%letrec %letrec %lexvar 2 0 (%lexvar 3 0 (%lexvar 1 0)) in %lexvar 0 1 in (%lexvar 0 0 619)"
        hidden: true

  - name: "letrec: values"
    points: 4
    hint: "The closures of a letrec stand in one rib, and their environment begins with that rib."
    cases:
      - name: recursion
        program: "letrec times(a b) = if zero?(a) then 0 else -((times -(a, 1) b), -(0, b)) in (times 6 7)"
        expect: 42
      - name: mutual recursion
        program: |
          letrec ping(n) = if zero?(n) then true else (pong -(n, 1))
                 pong(n) = if zero?(n) then false else (ping -(n, 1))
          in (ping 9)
        expect: false
      - {name: an outer name, program: "let k = 3 in letrec f(n) = -(n, k) in let k = 70 in (f k)", expect: 67}
      - {name: no procedures, program: "let a = 5 in letrec in a", expect: 5}
      - name: a thousand calls deep
        program: "letrec depth(n) = if zero?(n) then 0 else -((depth -(n, 1)), -1) in (depth 1000)"
        expect: 1000
      - name: a recursive procedure escapes
        program: "(let floor = 728 in letrec sink(level) = if zero?(level) then floor else (sink -(level, 1)) in sink 350)"
        expect: 728
        hidden: true

  - {name: random translations, entry: translate, points: 3, generate: 200}
  - {name: random values, points: 2, generate: 200}
