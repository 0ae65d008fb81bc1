# A language that the grader does not know. Each case is a file, and says in its comments what it must print.
title: Sprig
reference: [solution/interp.py, solution/machine.py]  # random programs are scored only where both agree
grammar: starter/sprig.lark
compare: output
groups:
  - name: values and operators
    points: 4
    files: "cases/operators/*.sprig"
    hint: "Check each operand's type yourself: Python allows much that Sprig does not, and takes True for 1."
  - name: variables and blocks
    points: 4
    files: "cases/variables/*.sprig"
    hint: "let makes a new variable for the rest of its block, and := changes one that is already there."
  - name: if and loops
    points: 4
    files: "cases/control/*.sprig"
    hint: "A test must be a boolean. A for evaluates its bounds once, and break leaves one loop."
  - name: functions
    points: 4
    files: "cases/functions/*.sprig"
    hint: "A call gives each parameter a new variable, and return ends it from any depth."
  - name: closures
    points: 5
    files: "cases/closures/*.sprig"
    hint: "A function shares the variables that were declared before it. It neither copies them nor sees later ones."
  - name: whole programs
    points: 5
    files: "cases/hidden/*.sprig"
    hidden: true
  - name: random programs
    points: 4
    generate: 500
