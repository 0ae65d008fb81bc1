title: Ways of passing an operand
language: implicit-refs
# No case uses the value of set, or assigns to a letrec procedure: interpreters differ on both.
groups:
  - name: by value
    points: 2
    hint: "The starter passed this: a call evaluates its operand once, into a fresh location."
    cases:
      - {name: a parameter is a copy, program: "let a = 1 in -((proc (b) begin set b = 20; b end a), a)", expect: 19}
      - {name: a parameter keeps its value, program: "let a = 1 in (proc (b) begin set a = 30; -(a, b) end a)", expect: 29}
      - {name: let copies, program: "let a = 1 in let b = a in begin set b = 40; -(b, a) end", expect: 39}
      - {name: an operand is evaluated once, program: "begin (proc (b) -(b, b) begin set x = -(x, 1); 0 end); x end", expect: 9}
      - {name: a closure shares its variables, program: "let a = 1 in let get = proc (d) a in begin set a = 14; let a = 2 in (get 0) end", expect: 14}
      - {name: an unused operand is evaluated, program: "(proc (b) 3 (4 5))", error: type}
      - name: recursion
        program: "letrec melt(ice) = if zero?(ice) then 71 else begin set ice = -(ice, 1); -((melt ice), -2) end in (melt 180)"
        expect: 431
        hidden: true

  - name: random programs by value
    points: 1
    generate: 200

  # In the next groups, no case with a value has the same one by value.
  - name: by reference
    entry: run_by_reference
    language: implicit-refs+by-reference
    points: 6
    hint: "A bare variable passes its own location. Any other operand is evaluated at once, into a fresh one."
    cases:
      - {name: a procedure assigns its operand, program: "let a = 1 in begin (proc (b) set b = 8 a); a end", expect: 8}
      - name: a parameter sees an assignment to its operand
        program: "let a = 1 in (proc (b) begin set a = 9; b end a)"
        expect: 9
        hint: "Share the location: do not copy the value in, and back out at the end."
      - {name: a location is passed on, program: "let put = proc (c) set c = 11 in let a = 1 in begin (proc (b) (put b) a); a end", expect: 11}
      - name: a swap
        program: |
          let swap = proc (p) proc (q) let t = p in begin set p = q; set q = t end
          in let a = 1 in let b = 30 in begin ((swap a) b); -(a, b) end
        expect: 29
        hint: "let still makes a fresh location, even when its right side is a variable."
      - {name: one variable for two parameters, program: "let a = 1 in ((proc (p) proc (q) begin set p = 12; q end a) a)", expect: 12}
      - name: only a bare variable is shared
        program: |
          let drop = proc (n) set n = -(n, 1)
          in begin (drop x); (drop -(x, 0)); (drop begin x end); (drop if zero?(0) then x else x); x end
        expect: 9
      - name: a closure keeps the location
        program: "let a = 1 in let put = (proc (b) proc (n) set b = n a) in begin (put 13); a end"
        expect: 13
      - name: any other operand is evaluated at the call
        program: "let a = 20 in ((proc (p) proc (q) begin set p = 3; -(q, a) end a) -(a, 1))"
        expect: 16
      - {name: an unused operand is evaluated, program: "(proc (b) 3 -(zero?(0), 1))", error: type}
      - name: a location goes down a recursion
        program: |
          let purse = 900
          in letrec spend(coins) = proc (days) if zero?(days) then 0 else begin set coins = -(coins, days); ((spend coins) -(days, 1)) end
             in begin ((spend purse) 12); purse end
        expect: 822
        hidden: true
      - name: the caller's variable of that name
        program: |
          let flag = 246 in let hoist = proc (pole) set pole = -(pole, flag)
          in -(let flag = 700 in begin (hoist flag); flag end, flag)
        expect: 208
        hidden: true

  - name: random programs by reference
    entry: run_by_reference
    language: implicit-refs+by-reference
    points: 2
    generate: 200

  - name: by name
    entry: run_by_name
    language: implicit-refs+by-name
    points: 5
    hint: "An operand that is not a bare variable waits, with the caller's environment, and runs at every read."
    cases:
      - {name: an unused operand does not run, program: "(proc (b) 3 (4 5))", expect: 3}
      - name: an operand runs at every read
        program: "begin (proc (b) begin b; b; b end begin set x = -(x, 1); 0 end); x end"
        expect: 7
      - name: each read sees the present store
        program: "let a = 20 in (proc (b) -(b, begin set a = 7; b end) -(a, 1))"
        expect: 13
      - name: an operand runs in the caller's environment
        program: "let a = 20 in (proc (b) begin set a = 50; let a = 3 in -(b, a) end -(a, 1))"
        expect: 46
      - {name: a bare variable is shared, program: "let a = 1 in (proc (b) begin set b = 8; -(a, 1) end a)", expect: 7}
      - name: passing a parameter on does not run it
        program: "begin (proc (b) (proc (c) begin c; c end b) begin set x = -(x, 1); 0 end); x end"
        expect: 8
      - {name: set replaces an operand without running it, program: "(proc (b) begin set b = 6; b end (4 5))", expect: 6}
      - name: let does not wait
        program: "(proc (b) let c = b in begin set x = 2; -(c, b) end -(x, 1))"
        expect: 8
      - {name: a faulty operand that is read, program: "(proc (b) begin b; 3 end (4 5))", error: type}
      - name: a sum over a term
        program: |
          let rung = 0
          in let total = proc (term)
                           letrec from(top) = if zero?(top) then 0 else begin set rung = top; -(term, -(0, (from -(top, 1)))) end
                           in (from 9)
             in (total -(rung, -100))
        expect: 945
        hidden: true
      - name: a loop made of operands
        program: |
          let wool = 14 in let socks = 350
          in letrec until(done) = proc (work) if done then 0 else begin work; ((until done) work) end
             in begin ((until zero?(wool)) begin set wool = -(wool, 1); set socks = -(socks, -2); 0 end); socks end
        expect: 378
        hidden: true

  - name: random programs by name
    entry: run_by_name
    language: implicit-refs+by-name
    points: 2
    generate: 200

  - name: by need
    entry: run_by_need
    language: implicit-refs+by-need
    points: 5
    hint: "An operand waits as it does by name, but its first read writes the value into the location."
    cases:
      - {name: an unused operand does not run, program: "letrec spin(n) = (spin n) in (proc (b) 3 (spin 0))", expect: 3}
      - name: an operand runs once, at its first read
        program: "(proc (b) begin set x = 30; b; b; x end begin set x = -(x, 1); 0 end)"
        expect: 29
      - name: later reads give the first value
        program: "let a = 20 in (proc (b) begin set a = 7; b; set a = 100; b end -(a, 1))"
        expect: 6
      - name: an operand runs in the caller's environment
        program: "let a = 20 in (proc (b) begin set a = 50; let a = 3 in begin b; set x = 0; b end end -(a, x))"
        expect: 40
      - {name: a bare variable is shared, program: "let a = 1 in (proc (b) begin b; set a = 8; b end a)", expect: 8}
      - name: a parameter that is passed on runs once for both
        program: "(proc (b) begin set x = 40; (proc (c) c b); b; x end begin set x = -(x, 1); 0 end)"
        expect: 39
        hint: "Both parameters denote one location, so the value that one read writes is there for the other."
      - name: each call has its own thunk
        program: |
          let hold = proc (n) (proc (b) proc (d) b -(x, n))
          in let f = (hold 1) in let g = (hold 2)
             in begin set x = 50; (f 0); set x = 20; -((f 0), (g 0)) end
        expect: 31
      - {name: set replaces an operand without running it, program: "(proc (b) begin set b = 6; b end -(zero?(0), 1))", expect: 6}
      - {name: a faulty operand that is read, program: "(proc (b) let c = b in 3 (4 5))", error: type}
      - name: a false value is remembered too
        program: |
          let knocks = 460
          in (proc (home?) begin set knocks = 570; home?; home?; if home? then 0 else knocks end
              begin set knocks = -(knocks, -1); zero?(knocks) end)
        expect: 571
        hidden: true
      - name: work is not repeated in a recursion
        program: |
          let ovens = 0
          in letrec rise(hours) = proc (dough) if zero?(hours) then begin set ovens = 680; dough end else ((rise -(hours, 1)) -(dough, -(0, dough)))
             in -(((rise 6) begin set ovens = -(ovens, -1); 1 end), ovens)
        expect: -617
        hidden: true

  - name: random programs by need
    entry: run_by_need
    language: implicit-refs+by-need
    points: 2
    generate: 200
