name: "3.17 let*"
language: elc+let*
points: 3
hint: "A let* is a nest of lets with one binding each."
cases:
  - {name: a right side sees an earlier name, program: "let* a = 12 b = -(a, 5) in -(a, b)", expect: 5}
  - {name: an earlier name shadows an outer one, program: "let a = 40 in let* a = 3 b = a in b", expect: 3}
  - {name: a name may repeat, program: "let* a = 9 a = -(a, 1) a = -(a, 1) in a", expect: 7}
  - {name: no bindings, program: "let* in 26", expect: 26}
  - {name: let stays as it was, program: "let* a = 1 in let a = 20 b = a in -(a, b)", expect: 19}
  - name: a closure keeps the earlier binding
    program: "let* a = 1 f = proc () a a = 2 in (f)"
    expect: 1
    hint: "Each binding makes a new environment. A closure may still be holding the one before."
  - {name: a right side cannot see a later name, program: "let* a = b b = 1 in a", error: unbound}
  - {name: a binding ends with its body, program: "-(let* a = 1 in a, a)", error: unbound}
  - name: a chain of bindings
    program: "let lime = 850 in -(let* plum = -(lime, 7) lime = -(plum, 60) pear = -(lime, 400) in pear, lime)"
    expect: -467
    hidden: true
  - {name: an unused right side is evaluated, program: "let* fig = 392 date = (fig 393) in fig", error: type, hidden: true}
