name: "3.12 cond"
language: elc+cond
points: 4
hint: "Try the tests in order. At the first true one, evaluate its right side and nothing more."
cases:
  - {name: one clause, program: "cond zero?(0) ==> 15 end", expect: 15}
  - {name: a later clause, program: "cond zero?(1) ==> 10 false ==> 20 true ==> 30 end", expect: 30}
  - {name: the first true test wins, program: "cond false ==> 10 true ==> 20 true ==> 30 end", expect: 20}
  - {name: a result may be false, program: "cond true ==> false true ==> true end", expect: false}
  - {name: later tests are not evaluated, program: "cond true ==> 6 (1 2) ==> 7 end", expect: 6}
  - {name: other results are not evaluated, program: "cond false ==> (3 4) true ==> 8 true ==> -(true, 1) end", expect: 8}
  - {name: no test is true, program: "cond false ==> 1 zero?(2) ==> 3 end", error: no-match}
  - {name: no clauses, program: "let a = 1 in cond end", error: no-match}
  - {name: a number as a test, program: "cond 5 ==> 1 true ==> 2 end", error: type}
  - name: nested conds
    program: "cond cond zero?(318) ==> true true ==> false end ==> 319 true ==> cond true ==> 0 end end"
    expect: 0
    hidden: true
  - name: cond ends a recursion
    program: |
      letrec halve(rope) = cond zero?(rope) ==> 0
                                zero?(-(rope, 1)) ==> 0
                                true ==> -((halve -(rope, 2)), -1) end
      in (halve 1207)
    expect: 603
    hidden: true
  - {name: zero as a test, program: "cond -(754, 754) ==> 755 true ==> 756 end", error: type, hidden: true}
