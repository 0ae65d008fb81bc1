title: Differences and let
language: let  # `grader list` shows the others; or use your own interpreter, with  reference: solution/interp.py
limits: {seconds: 2, memory_mb: 512}
groups:
  - name: differences and tests
    points: 4
    hint: "A boolean is never a number, and a number is never a test."
    cases:
      - {name: a difference, program: "-(7, 2)", expect: 5}
      - {name: a test, program: "if zero?(0) then 1 else 2", expect: 1}
      - {name: a number as a test, program: "if 3 then 1 else 2", error: type}
      - {name: a negative operand, program: "-(-40, -62)", hidden: true}  # the reference decides

  - name: let
    points: 4
    cases:
      - {name: a binding, program: "let n = 4 in -(n, 1)", expect: 3}
      - name: a binding ends with its body
        program: |
          -(let n = 4 in n,
            n)
        error: unbound
        hint: "Leave the environment that you were given as it was."

  - name: random programs
    points: 2
    generate: 200
