name: "3.21 procedures with many parameters"
points: 1
hint: "The class interpreter passed this: a call binds its operands in order, in the closure's environment."
cases:
  - {name: three parameters, program: "(proc (a b c) -(a, -(b, c)) 50 9 2)", expect: 43}
  - {name: no parameters, program: "(proc () proc (a b) a)", expect: proc}
  - {name: lexical scope, program: "let k = 5 in let f = proc (a b) -(a, k) in let k = 80 in (f 12 k)", expect: 7}
  - {name: too many operands, program: "(proc (a b) a 1 2 3)", error: arity}
  - {name: too few operands, program: "(proc (a b) a 1)", error: arity}
  - {name: an unused operand is evaluated, program: "(proc (a b) a 1 zero?(true))", error: type}
  - {name: a number as a test, program: "(proc (a b) if a then a else b 1 2)", error: type}
  - name: a closure over two parameters
    program: "((proc (north south) proc (east) -(north, -(south, east)) 936 50) 8)"
    expect: 894
    hidden: true
