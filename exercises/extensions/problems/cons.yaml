# No case uses list(...), which is problem 3.10.
name: "3.9 cons, car, cdr and null?"
language: elc+lists
points: 5
hint: "cons makes a new list and changes none. car and cdr need a list that is not empty."
cases:
  - {name: the empty list, program: "emptylist", expect: []}
  - {name: two items, program: "cons(7, cons(false, emptylist))", expect: [7, false]}
  - {name: a list in a list, program: "cons(cons(3, emptylist), cons(emptylist, emptylist))", expect: [[3], []]}
  - {name: car, program: "car(cons(8, cons(9, emptylist)))", expect: 8}
  - {name: cdr, program: "cdr(cons(8, cons(9, emptylist)))", expect: [9]}
  - {name: "null? of the empty list", program: "null?(cdr(cons(6, emptylist)))", expect: true}
  - {name: "null? of a list that holds the empty list", program: "null?(cons(emptylist, emptylist))", expect: false}
  - name: cons leaves its operand as it was
    program: "let tail = cons(2, emptylist) in let longer = cons(1, tail) in tail"
    expect: [2]
  - name: map
    program: |
      letrec map(f xs) = if null?(xs) then emptylist else cons((f car(xs)), (map f cdr(xs)))
      in (map proc (n) -(n, 1) cons(10, cons(20, cons(30, emptylist))))
    expect: [9, 19, 29]
  - {name: car of the empty list, program: "car(emptylist)", error: empty-list}
  - {name: cdr of the empty list, program: "cdr(cdr(cons(1, emptylist)))", error: empty-list, hint: "Check for the empty list first. In Python, [][1:] is no error."}
  - {name: car of a number, program: "car(15)", error: type}
  - {name: a list as a test, program: "if emptylist then 1 else 2", error: type}
  - {name: a procedure in a list, program: "(car(cons(proc (bead) -(bead, 58), emptylist)) 671)", expect: 613, hidden: true}
  - name: a long list
    program: |
      letrec string(beads) = if zero?(beads) then emptylist else cons(beads, (string -(beads, 1)))
             weigh(chain) = if null?(chain) then 0 else -((weigh cdr(chain)), -(0, car(chain)))
      in (weigh (string 400))
    expect: 80200
    hidden: true
  - {name: cdr of a boolean, program: "cdr(null?(cons(349, emptylist)))", error: type, hidden: true}
