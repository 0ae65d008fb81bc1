name: "3.6 minus"
language: elc+minus
points: 2
hint: "minus evaluates its operand, which must be a number, and negates it."
cases:
  - {name: a positive number, program: "minus(12)", expect: -12}
  - {name: a negative number, program: "minus(-7)", expect: 7}
  - {name: zero, program: "zero?(minus(0))", expect: true}
  - {name: twice, program: "minus(minus(31))", expect: 31}
  - {name: an expression, program: "let a = 8 in -(a, minus(-(a, 3)))", expect: 13}
  - {name: a boolean, program: "minus(true)", error: type, hint: "Check the type first. In Python, -True is -1."}
  - {name: inside a procedure, program: "let flip = proc (coin) minus(coin) in (flip -((flip 413), 6))", expect: 419, hidden: true}
  - {name: a procedure, program: "minus(proc (quill) 927)", error: type, hidden: true}
