title: LET
language: let
groups:
  - name: differences
    points: 3
    hint: "-(a, b) evaluates both operands, which must be numbers, and takes the second from the first."
    cases:
      - {name: a difference, program: "-(19, 6)", expect: 13}
      - {name: a negative result, program: "-(4, 15)", expect: -11}
      - {name: negative operands, program: "-(-8, -21)", expect: 13}
      - {name: nested on the left, program: "-(-(30, 7), 2)", expect: 21}
      - {name: nested on the right, program: "-(30, -(7, 2))", expect: 25}
      - {name: numbers of any size, program: "-(100000000000000000001, 2)", expect: 99999999999999999999}
      - {name: spaces and comments, program: "% a comment\n- ( 9 , % another\n 2 )", expect: 7}
      - {name: an operand is missing, program: "-(9)", error: syntax}
      - {name: nested on both sides, program: "-(-(613, -48), -(-207, 95))", expect: 963, hidden: true}
      - {name: text after the program, program: "-(731, 64) 58", error: syntax, hidden: true}

  - name: variables
    points: 2
    hint: "A program starts with i = 1, v = 5 and x = 10, and no other name."
    cases:
      - {name: a variable, program: "v", expect: 5}
      - {name: the initial environment, program: "-(x, -(v, i))", expect: 6}
      - {name: an unbound name, program: "-(x, w)", error: unbound}
      - {name: case matters, program: "-(X, 1)", error: unbound}
      - {name: a hyphen is part of a name, program: "x-1", error: unbound}
      - {name: variables used twice, program: "-(-(i, 417), -(-(v, x), -(i, x)))", expect: -420, hidden: true}
      - {name: an unbound name deep inside, program: "-(286, -(-(walrus, i), v))", error: unbound, hidden: true}

  - name: zero? and if
    points: 5
    hint: "The test of an if must be a boolean, and only the branch that it picks is evaluated."
    cases:
      - {name: zero, program: "zero?(-(7, 7))", expect: true, hint: "zero? gives a boolean, not 1 or 0."}
      - {name: not zero, program: "zero?(12)", expect: false}
      - {name: a negative number is not zero, program: "zero?(-3)", expect: false}
      - {name: the first branch, program: "if zero?(0) then 21 else 34", expect: 21}
      - {name: the second branch, program: "if zero?(v) then 21 else 34", expect: 34}
      - {name: an if as a test, program: "if if zero?(i) then zero?(0) else zero?(2) then 5 else 6", expect: 6}
      # The idle branch has three faults, so evaluating it shows even where a check or two is missing.
      - {name: the second branch is not evaluated, program: "if zero?(0) then 8 else if -(zero?(zero?(1)), 2) then 3 else 4", expect: 8}
      - {name: the first branch is not evaluated, program: "if zero?(4) then -(zero?(0), 1) else 9", expect: 9}
      - {name: a number as a test, program: "if 7 then 1 else 2", error: type}
      - name: a boolean as a first operand
        program: "-(zero?(0), 4)"
        error: type
        hint: "A boolean is not a number. Beware in Python, where isinstance(True, int) holds."
      - {name: a boolean as a second operand, program: "-(4, zero?(6))", error: type}
      - {name: "zero? of a boolean", program: "zero?(zero?(3))", error: type}
      - {name: zero as a test, program: "if -(358, 358) then 71 else 72", error: type, hidden: true}
      - name: ifs as operands
        program: "-(if zero?(-(x, 10)) then 540 else zero?(zero?(i)), if zero?(539) then if v then 75 else 76 else 77)"
        expect: 463
        hidden: true
      - {name: a boolean from a branch, program: "if zero?(806) then 807 else zero?(-(v, 5))", expect: true, hidden: true}

  - name: let
    points: 6
    hint: "The right side is evaluated first, in the outer environment. The new binding holds in the body only."
    cases:
      - {name: a binding, program: "let n = 14 in -(n, 5)", expect: 9}
      - {name: a boolean binding, program: "let done? = zero?(0) in if done? then 3 else 4", expect: 3}
      - {name: nested lets, program: "let a = 20 in let b = -(a, 6) in -(a, b)", expect: 6}
      - {name: shadowing, program: "let a = 1 in let a = 2 in a", expect: 2}
      - {name: the right side sees the outer binding, program: "let x = -(x, 3) in -(x, i)", expect: 6}
      - {name: a let as a right side, program: "let a = let b = 9 in -(b, 2) in -(a, 1)", expect: 6}
      - name: a shadowed binding comes back
        program: "let a = 3 in -(let a = 50 in a, a)"
        expect: 47
        hint: "Make a new environment: do not write into the one that you were given."
      - {name: names that start like keywords, program: "let letter = 4 in let iffy = 1 in -(letter, iffy)", expect: 3}
      - {name: a binding ends with its body, program: "-(let b = 6 in b, b)", error: unbound}
      - {name: a let is not recursive, program: "let r = -(r, 1) in 0", error: unbound}
      - {name: an unused right side is evaluated, program: "let u = -(1, zero?(1)) in 5", error: type}
      - {name: keywords are reserved, program: "let else = 2 in 3", error: syntax}
      - name: three levels of shadowing
        program: "let oak = 900 in -(let oak = -(oak, 60) in -(let oak = -(oak, 7) in oak, oak), oak)"
        expect: -907
        hidden: true
      - name: a binding made in a test
        program: "if let v = 0 in zero?(v) then -(v, 645) else 646"
        expect: -640
        hidden: true
      - {name: a binding to zero, program: "let x = -(493, 493) in let i = zero?(x) in if i then x else 494", expect: 0, hidden: true}
      - {name: a binding made in a right side, program: "let elm = let ash = 37 in ash in -(elm, ash)", error: unbound, hidden: true}

  - name: random programs
    points: 4
    generate: 200
