name: "3.32 mutual recursion"
points: 1
hint: "The class interpreter passed this: the procedures of a letrec all see each other."
cases:
  - {name: a later sibling, program: "letrec f(n) = (g -(n, 1)) g(n) = -(n, 10) in (f 30)", expect: 19}
  - {name: an earlier sibling, program: "letrec f(n) = -(n, 1) g(n) = (f (f n)) in (g 30)", expect: 28}
  - name: back and forth
    program: |
      letrec tick(n) = if zero?(n) then true else (tock -(n, 1))
             tock(n) = if zero?(n) then false else (tick -(n, 1))
      in (tick 700)
    expect: true
  - name: a sibling is called after the letrec has ended
    program: "(letrec ebb(sea) = if zero?(sea) then 0 else -((flow sea), -5) flow(sea) = (ebb -(sea, 1)) in flow 64)"
    expect: 315
    hidden: true
