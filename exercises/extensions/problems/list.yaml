# No case uses emptylist, cons, car, cdr or null?, which are problem 3.9.
name: "3.10 list"
language: elc+lists
points: 3
hint: "list evaluates each operand, and keeps the values in that order."
cases:
  - {name: three items, program: "list(4, 5, 6)", expect: [4, 5, 6]}
  - {name: one item, program: "list(true)", expect: [true]}
  - {name: no items, program: "list()", expect: []}
  - {name: items are evaluated, program: "let a = 9 in list(a, -(a, 2), zero?(a))", expect: [9, 7, false]}
  - {name: lists in a list, program: "list(list(1, 2), list(), 3)", expect: [[1, 2], [], 3]}
  - {name: a faulty item, program: "list(1, nowhere)", error: unbound}
  - {name: a list is not a number, program: "-(list(3), 1)", error: type}
  - name: a list made by a procedure
    program: "let trio = proc (seed) list(seed, -(seed, 11), list(seed)) in list((trio 482), 483, 484)"
    expect: [[482, 471, [482]], 483, 484]
    hidden: true
  - {name: each item has its own scope, program: "let fern = 236 in list(let fern = 17 in fern, fern, 238)", expect: [17, 236, 238], hidden: true}
