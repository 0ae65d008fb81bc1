title: Recursion without letrec
language: proc
groups:
  - name: "3.23 times"
    answer: times.proc
    points: 5
    hint: "Add b to itself a times. To recur, give a procedure itself as an operand."
    cases:
      - {name: small numbers, program: "let times = $answer in ((times 6) 7)", expect: 42}
      - {name: zero on either side, program: "let times = $answer in -(((times 1) 9), -(((times 0) 8), ((times 5) 0)))", expect: 9}
      - {name: a product of products, program: "let times = $answer in ((times ((times 3) 4)) ((times 5) 2))", expect: 120}
      - {name: one factor at a time, program: "let times = $answer in let triple = (times 3) in (triple (triple 11))", expect: 99}
      - {name: large numbers, program: "let times = $answer in ((times 250) 301)", expect: 75250}
      - {name: a large first factor, program: "let product = $answer in ((product 937) 14)", expect: 13118, hidden: true}
      - {name: a large second factor, program: "let product = $answer in ((product 23) 862)", expect: 19826, hidden: true}
      - {name: two large factors, program: "let product = $answer in ((product 419) 577)", expect: 241763, hidden: true}

  - name: "3.23 factorial"
    answer: factorial.proc
    points: 5
    hint: "If you run out of steps, see which factor your times counts down: it must be the small one."
    cases:
      - {name: zero, program: "let factorial = $answer in (factorial 0)", expect: 1}
      - {name: three, program: "let factorial = $answer in (factorial 3)", expect: 6}
      - {name: five, program: "let factorial = $answer in (factorial 5)", expect: 120}
      - {name: a factorial of a factorial, program: "let factorial = $answer in (factorial (factorial 3))", expect: 720}
      - {name: twenty, program: "let factorial = $answer in (factorial 20)", expect: 2432902008176640000}
      - {name: two small numbers, program: "let bang = $answer in -((bang 7), (bang 1))", expect: 5039, hidden: true}
      - name: a large number
        program: "let bang = $answer in (bang 37)"
        expect: 13763753091226345046315979581580902400000000
        hidden: true
      - {name: two large numbers, program: "let bang = $answer in -((bang 58), (bang 29))", hidden: true}

  # Each case asks about an odd number and an even one, so that a constant earns nothing.
  - name: "3.24 odd"
    answer: odd.proc
    points: 3
    hint: "0 is not odd, and any other n is odd when n - 1 is even. Answer 1 or 0."
    cases:
      - {name: one and zero, program: "let odd = $answer in if zero?((odd 0)) then (odd 1) else -1", expect: 1}
      - {name: small numbers, program: "let odd = $answer in if zero?((odd 6)) then (odd 13) else -1", expect: 1}
      - {name: large numbers, program: "let odd = $answer in if zero?((odd 500)) then (odd 333) else -1", expect: 1}
      - {name: numbers in the hundreds, program: "let odd? = $answer in if zero?((odd? 274)) then (odd? 689) else -1", expect: 1, hidden: true}
      - {name: numbers over a thousand, program: "let odd? = $answer in if zero?((odd? 1138)) then (odd? 1471) else -1", expect: 1, hidden: true}

  - name: "3.24 even"
    answer: even.proc
    points: 3
    hint: "0 is even, and any other n is even when n - 1 is odd. Answer 1 or 0."
    cases:
      - {name: one and zero, program: "let even = $answer in if zero?((even 1)) then (even 0) else -1", expect: 1}
      - {name: small numbers, program: "let even = $answer in if zero?((even 7)) then (even 12) else -1", expect: 1}
      - {name: large numbers, program: "let even = $answer in if zero?((even 555)) then (even 400) else -1", expect: 1}
      - {name: numbers in the hundreds, program: "let even? = $answer in if zero?((even? 347)) then (even? 826) else -1", expect: 1, hidden: true}
      - {name: numbers over a thousand, program: "let even? = $answer in if zero?((even? 1093)) then (even? 1562) else -1", expect: 1, hidden: true}
