name: "3.7 arithmetic"
language: elc+arithmetic
points: 4
hint: "Both operands must be numbers. The quotient is an integer, truncated toward zero."
cases:
  - {name: a sum, program: "+(19, -4)", expect: 15}
  - {name: a product, program: "*(-6, 7)", expect: -42}
  - {name: an exact quotient, program: "/(56, 8)", expect: 7}
  - {name: a remainder is dropped, program: "/(23, 4)", expect: 5, hint: "/ gives a float in Python, and a fraction in Racket."}
  - {name: a negative dividend, program: "/(-23, 4)", expect: -5, hint: "Round toward zero, not down as floor and Python's // do."}
  - {name: a negative divisor, program: "/(23, -4)", expect: -5}
  - name: a quotient of large numbers
    program: "/(300000000000000000007, 3)"
    expect: 100000000000000000002
    hint: "Stay with integers: a float, such as Python's / gives, keeps only about 16 digits."
  - name: factorial
    program: "letrec fact(n) = if zero?(n) then 1 else *(n, (fact -(n, 1))) in (fact 20)"
    expect: 2432902008176640000
  - {name: division by zero, program: "/(5, -(3, 3))", error: division-by-zero}
  - {name: a boolean in a sum, program: "+(true, 2)", error: type}
  - {name: a boolean in a product, program: "*(0, false)", error: type}
  - {name: all three together, program: "+(*(37, /(-815, -9)), /(-6, 431))", expect: 3330, hidden: true}
  - name: a long sum
    program: "letrec heap(stones) = if zero?(stones) then 0 else +(stones, (heap -(stones, 1))) in (heap 900)"
    expect: 405450
    hidden: true
  - {name: a boolean as a divisor, program: "/(742, zero?(-(19, 19)))", error: type, hidden: true}
