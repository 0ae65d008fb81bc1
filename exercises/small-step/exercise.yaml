title: Small steps
language: mini-racket
entry: steps
groups:
  - name: one step
    points: 4
    hint: "The list starts with the program and ends with the value. Numbers are exact."
    cases:
      - {name: a value takes no step, program: "-14", expect: ["-14"]}
      - {name: a sum, program: "(+ 17 -5)", expect: ["(+ 17 -5)", "12"]}
      - {name: a difference, program: "(- 3 11)", expect: ["(- 3 11)", "-8"]}
      - {name: a product of fractions, program: "(* 2/3 9/2)", expect: ["(* 2/3 9/2)", "3"]}
      - {name: an exact division, program: "(/ 10 -4)", expect: ["(/ 10 -4)", "-5/2"]}
      - {name: a negative quotient, program: "(quotient -23 4)", expect: ["(quotient -23 4)", "-5"], hint: "Python's // rounds down, not toward zero."}
      - {name: less, program: "(< 6 6)", expect: ["(< 6 6)", "#f"]}
      - {name: greater, program: "(> 1/2 1/3)", expect: ["(> 1/2 1/3)", "#t"]}
      - {name: at most, program: "(<= 7 6)", expect: ["(<= 7 6)", "#f"]}
      - {name: at least, program: "(>= 6 6)", expect: ["(>= 6 6)", "#t"]}
      - {name: equal, program: "(= 4 4)", expect: ["(= 4 4)", "#t"]}
      - {name: division by zero, program: "(/ 7 0)", error: division-by-zero}
      - {name: a quotient of a fraction, program: "(quotient 7/2 2)", error: type}
      - {name: a boolean as an operand, program: "(+ 4 #t)", error: type}
      - name: a quotient of large numbers
        program: "(quotient 700000000000000000019 -7)"
        expect: ["(quotient 700000000000000000019 -7)", "-100000000000000000002"]
        hidden: true
      - {name: a boolean in a comparison, program: "(>= 196/197 #f)", error: type, hidden: true}

  - name: the order of steps
    points: 7
    hint: "One step rewrites one form: the leftmost whose operands are both values."
    cases:
      - {name: the left operand, program: "(- (* 4 5) 3)", expect: ["(- (* 4 5) 3)", "(- 20 3)", "17"]}
      - {name: the right operand, program: "(- 3 (* 4 5))", expect: ["(- 3 (* 4 5))", "(- 3 20)", "-17"]}
      - {name: left before right, program: "(< (+ 2 6) (* 2 6))", expect: ["(< (+ 2 6) (* 2 6))", "(< 8 (* 2 6))", "(< 8 12)", "#t"]}
      - name: equal operands step one at a time
        program: "(* (+ 2 3) (+ 2 3))"
        expect: ["(* (+ 2 3) (+ 2 3))", "(* 5 (+ 2 3))", "(* 5 5)", "25"]
      - name: the left goes first even when the right is deeper
        program: "(+ (- 9 1) (* 2 (- 7 4)))"
        expect: ["(+ (- 9 1) (* 2 (- 7 4)))", "(+ 8 (* 2 (- 7 4)))", "(+ 8 (* 2 3))", "(+ 8 6)", "14"]
      - name: the left is finished before the right begins
        program: "(/ (- (* 3 3) 5) (+ 4 2))"
        expect: ["(/ (- (* 3 3) 5) (+ 4 2))", "(/ (- 9 5) (+ 4 2))", "(/ 4 (+ 4 2))", "(/ 4 6)", "2/3"]
      - {name: stuck after some steps, program: "(+ 1 (quotient 5 (- 3 3)))", error: division-by-zero}
      - {name: stuck on a name, program: "(* (+ 1 1) a)", error: unbound}
      - name: a full tree
        program: "(- (* (+ 207 1) (- 5 8)) (quotient (- 0 95) (/ 20 2)))"
        expect:
          - "(- (* (+ 207 1) (- 5 8)) (quotient (- 0 95) (/ 20 2)))"
          - "(- (* 208 (- 5 8)) (quotient (- 0 95) (/ 20 2)))"
          - "(- (* 208 -3) (quotient (- 0 95) (/ 20 2)))"
          - "(- -624 (quotient (- 0 95) (/ 20 2)))"
          - "(- -624 (quotient -95 (/ 20 2)))"
          - "(- -624 (quotient -95 10))"
          - "(- -624 -9)"
          - "-615"
        hidden: true
      - name: a continued fraction
        program: "(+ 3 (/ 1 (+ 7 (/ 1 (+ 15 (/ 1 (+ 1 (/ 1 (+ 292 (/ 1 (+ 1 (/ 1 (+ 1 (/ 1 (+ 1 1/2)))))))))))))))"
        hidden: true
      - {name: stuck on a computed boolean, program: "(* (= 318 (+ 317 1)) (- 319 2))", error: type, hidden: true}

  - name: if
    points: 6
    hint: "An if steps its test. Once that is a value, one more step leaves a branch, untouched."
    cases:
      - {name: the first branch, program: "(if #t 10 20)", expect: ["(if #t 10 20)", "10"]}
      - {name: the second branch, program: "(if #f 10 (+ 4 4))", expect: ["(if #f 10 (+ 4 4))", "(+ 4 4)", "8"]}
      - name: the branches wait for the test
        program: "(if (< 2 5) (* 2 3) (* 4 5))"
        expect: ["(if (< 2 5) (* 2 3) (* 4 5))", "(if #t (* 2 3) (* 4 5))", "(* 2 3)", "6"]
      - {name: zero is true, program: "(if (- 4 4) 10 20)", expect: ["(if (- 4 4) 10 20)", "(if 0 10 20)", "10"]}
      - {name: a faulty branch is dropped, program: "(if #f (/ 5 0) #f)", expect: ["(if #f (/ 5 0) #f)", "#f"]}
      - name: an if as an operand
        program: "(+ (if 1 2 3) (- 9 4))"
        expect: ["(+ (if 1 2 3) (- 9 4))", "(+ 2 (- 9 4))", "(+ 2 5)", "7"]
      - {name: stuck in the test, program: "(if (< #t 1) 2 3)", error: type}
      - name: an if as a test
        program: "(if (if (> 429 430) 0 #f) (/ 431 0) (if 432 (- 433 3) 434))"
        expect:
          - "(if (if (> 429 430) 0 #f) (/ 431 0) (if 432 (- 433 3) 434))"
          - "(if (if #f 0 #f) (/ 431 0) (if 432 (- 433 3) 434))"
          - "(if #f (/ 431 0) (if 432 (- 433 3) 434))"
          - "(if 432 (- 433 3) 434)"
          - "(- 433 3)"
          - "430"
        hidden: true
      - {name: stuck in the branch that is taken, program: "(if (<= 541 541) (+ 542 phantom) 543)", error: unbound, hidden: true}

  - name: random programs
    points: 3
    generate: 200
