title: Extending the interpreter
language: elc
groups:
  - include: problems/minus.yaml
  - include: problems/arithmetic.yaml
  - include: problems/comparisons.yaml
  - include: problems/cons.yaml
  - include: problems/list.yaml
  - include: problems/cond.yaml
  - include: problems/let.yaml
  - include: problems/let-star.yaml
  - include: problems/procedures.yaml
  - include: problems/mutual-recursion.yaml
  - include: problems/letrec.yaml

  # Each draws on one feature, so an unfinished problem fails only its own.
  - {name: "3.6 random programs", language: elc+minus, points: 1, generate: 200}
  - {name: "3.7 random programs", language: elc+arithmetic, points: 1, generate: 200}
  - {name: "3.8 random programs", language: elc+comparisons, points: 1, generate: 200}
  - {name: "3.12 random programs", language: elc+cond, points: 1, generate: 200}
  - {name: "3.17 random programs", language: elc+let*, points: 1, generate: 200}
  - {name: "ELC random programs", points: 1, generate: 200}
  # The feature `lists` is two problems. Points here would make each of them depend on the other.
  - {name: "3.9 and 3.10 random programs", language: elc+lists, points: 0, generate: 200}
