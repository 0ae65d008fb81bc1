name: "3.33 mutual recursion with many parameters"
points: 1
hint: "The class interpreter passed this: each procedure of a letrec has its own number of parameters."
cases:
  - name: an accumulator
    program: "letrec sum(n total) = if zero?(n) then total else (sum -(n, 1) -(total, -(0, n))) in (sum 100 0)"
    expect: 5050
  - {name: different numbers of parameters, program: "letrec f() = (g 9 4) g(a b) = -(a, (h b)) h(a) = a in (f)", expect: 5}
  - {name: the count of operands is checked, program: "letrec f(a) = (g a a) g(a) = a in (f 1)", error: arity}
  - {name: the names end with the body, program: "let f = 9 in -(letrec f(a b) = a g() = 0 in (f 2 3), f)", expect: -7}
  - name: taking turns
    program: |
      letrec give(turns purse) = if zero?(turns) then purse else (take purse -(turns, 1) 2)
             take(purse turns toll) = (give turns -(purse, toll))
      in (give 450 1777)
    expect: 877
    hidden: true
