# Curly has braces, printing and closures. Only nil and false are false; `and` and `or` give an operand.
# Division rounds down. Operands run from left to right. A `for` has one variable for all of its passes.
title: Curly
reference: [first/interp.py, second/interp.py]
compare: output
groups:
  - name: written
    cases:
      - program: "print 1 + 2 * 3;"
      - program: "print (8 - 2) / 3;"
      - program: 'print "tea" + "pot";'
      - program: "print 3 < 4; print 2 == 5;"
      - program: "print !true;"
      - program: "print true and false; print false or true;"
      - program: "var a = 4; print a * a;"
      - program: "var a = 1; a = a + 5; print a;"
      - program: "var a = 1; { var b = 2; print a + b; }"
      - program: 'var a = "outer"; { var a = "inner"; print a; } print a;'
      - program: 'if (2 > 1) print "yes"; else print "no";'
      - program: "var n = 7; if (n == 7) { print n; }"
      - program: "var i = 0; while (i < 3) { print i; i = i + 1; }"
      - program: "var sum = 0; for (var i = 1; i < 5; i = i + 1) { sum = sum + i; } print sum;"
      - program: "fun twice(x) { return x * 2; } print twice(21);"
      - program: "fun add(a, b) { return a + b; } print add(3, 4);"
      - program: 'fun greet() { print "hello"; } greet();'
      - program: "fun fact(n) { if (n < 2) return 1; return n * fact(n - 1); } print fact(5);"
      - program: "fun adder(n) { fun add(x) { return x + n; } return add; } var f = adder(3); print f(4);"
      - {program: "print missing;", error: any}
  - name: generated
    generate: 2000
