name: "3.8 comparisons"
language: elc+comparisons
points: 3
hint: "A comparison takes two numbers and gives a boolean."
cases:
  - {name: equal, program: "equal?(-(9, 3), 6)", expect: true}
  - {name: not equal, program: "equal?(6, -6)", expect: false}
  - {name: greater, program: "greater?(2, -11)", expect: true}
  - {name: not greater than itself, program: "greater?(14, 14)", expect: false}
  - {name: less, program: "less?(-11, -2)", expect: true}
  - {name: not less than itself, program: "less?(14, 14)", expect: false}
  - {name: as a test, program: "let max = proc (a b) if less?(a, b) then b else a in (max 21 8)", expect: 21}
  - {name: booleans cannot be compared, program: "equal?(true, true)", error: type}
  - {name: a boolean is not a number, program: "less?(0, true)", error: type}
  - name: Euclid's algorithm
    program: |
      letrec gcd(wide tall) = if equal?(wide, tall) then wide
                              else if greater?(wide, tall) then (gcd -(wide, tall) tall)
                              else (gcd wide -(tall, wide))
      in (gcd 1547 595)
    expect: 119
    hidden: true
  - {name: large numbers that are equal, program: "equal?(-(80000000000000000417, 1), 80000000000000000416)", expect: true, hidden: true}
  - {name: a comparison as an operand, program: "greater?(less?(263, 264), -265)", error: type, hidden: true}
