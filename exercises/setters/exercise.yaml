title: Variables with setters
language: setters
groups:
  - name: variables and statements
    points: 5
    hint: "A name denotes a location. Reading it reads the store, and a plain variable's setter writes there."
    cases:
      - {name: no variables, program: "begin skip end", expect: {}}
      - {name: declarations in order, program: "begin var a = 6; var b = a * a - 1; skip end", expect: {a: 6, b: 35}}
      - {name: assignments in order, program: "begin var a = 1; a := a + 4; a := a * 3 end", expect: {a: 15}}
      - {name: each variable has its own location, program: "begin var a = 1; var b = a; a := 8 end", expect: {a: 8, b: 1}}
      - {name: arithmetic, program: "begin var a = 20 - 6 - 4 * -2; var b = (a -2) * 2; skip end", expect: {a: 22, b: 40}}
      - {name: if on zero, program: "begin var a = 3; var b = 1; if a - 3 = 0 then a := 10 else b := 20 end", expect: {a: 10, b: 1}}
      - {name: if on a negative number, program: "begin var a = -3; var b = 1; if a = 0 then b := 10 else a := 20 end", expect: {a: 20, b: 1}}
      - name: a loop
        program: "begin var k = 10; var s = 0; while k <> 0 do begin s := s + k; k := k - 1 end end"
        expect: {k: 0, s: 55}
      - {name: a loop with no turns, program: "begin var a = 0; while 0 ≠ 0 do a := 1 end", expect: {a: 0}}
      - {name: a long loop on negative numbers, program: "begin var k = 0; while k - 1500 <> 0 do k := k + 1 end", expect: {k: 1500}}
      - {name: reading an undeclared name, program: "begin var a = b; var b = 1; skip end", error: unbound}
      - {name: assigning an undeclared name, program: "begin var a = 1; b := a end", error: unbound}
      - {name: keywords are reserved, program: "begin var to = 1; skip end", error: syntax}
      - name: powers
        program: "begin var yeast = 1; var hours = 45; while hours <> 0 do begin yeast := yeast * 3; hours := hours - 1 end end"
        expect: {yeast: 2954312706550833698643, hours: 0}
        hidden: true
      - {name: a declaration cannot read itself, program: "begin var coil = coil + 172; skip end", error: unbound, hidden: true}

  - name: blocks
    points: 5
    hint: "When a block ends, its names go out of scope, but what it wrote to the store stays."
    cases:
      - {name: an inner block writes an outer variable, program: "begin var a = 1; begin var b = 5; a := b end end", expect: {a: 5}}
      - {name: shadowing, program: "begin var a = 1; var b = 0; begin var a = 7; a := a + 1; b := a end; b := b * 10 + a end", expect: {a: 1, b: 81}}
      - {name: a declaration reads the variable that it shadows, program: "begin var a = 4; var b = 0; begin var a = a + 1; b := a end end", expect: {a: 4, b: 5}}
      - {name: one name twice in a block, program: "begin var a = 2; var a = a * 6; a := a + 1 end", expect: {a: 13}}
      - name: a fresh variable at every turn
        program: "begin var k = 3; var s = 0; while k <> 0 do begin var t = 10; t := t + k; s := s + t; k := k - 1 end end"
        expect: {k: 0, s: 36}
      - {name: a name ends with its block, program: "begin var a = 0; begin var b = 1; skip end; a := b end", error: unbound}
      - name: three levels
        program: |
          begin var doll = 283; var shelf = 0;
            begin var doll = doll + 1000;
              begin var doll = 5; shelf := doll end;
              shelf := shelf + doll
            end
          end
        expect: {doll: 283, shelf: 1288}
        hidden: true

  - name: setters
    points: 6
    hint: "x := e only calls x's setter. Nothing but var := e writes x's location."
    cases:
      - {name: it starts at zero, program: "begin var x set to v by var := 9; skip end", expect: {x: 0}}
      - {name: a setter changes the value, program: "begin var x set to v by var := v * v; x := 6 end", expect: {x: 36}}
      - {name: a setter that writes nothing, program: "begin var x set to v by skip; x := 6 end", expect: {x: 0}}
      - {name: reading it afterwards, program: "begin var x set to v by var := v + 1; var a = 0; x := 3; x := x * 10; a := x end", expect: {x: 41, a: 41}}
      - name: counting assignments
        program: "begin var count = 0; var x set to v by begin count := count + 1; var := v end; x := 5; x := 8 end"
        expect: {count: 2, x: 8}
      - {name: the parameter is a copy, program: "begin var a = 2; var x set to v by begin v := v + 5; var := v end; x := a end", expect: {a: 2, x: 7}}
      - {name: a setter goes on after it writes, program: "begin var x set to v by begin var := 1; var := v end; x := 4 end", expect: {x: 4}}
      - {name: one setter calls another, program: "begin var x set to v by var := v + 1; var z set to v by begin x := v * 2; var := v end; z := 10 end", expect: {x: 21, z: 10}}
      - {name: var outside a setter, program: "begin var a = 1; var := 2 end", error: unbound}
      - {name: var cannot be read, program: "begin var x set to v by var := var + v; x := 1 end", error: syntax}
      - name: a setter that refuses a value
        program: "begin var dial set to turn by if turn - 13 = 0 then skip else var := turn; dial := 394; dial := 13 end"
        expect: {dial: 394}
        hidden: true
      - name: var after a setter has returned
        program: "begin var gate set to key by var := key; gate := 405; var := 406 end"
        error: unbound
        hidden: true

  - name: scope and recursion in setters
    points: 6
    hint: "A setter runs in the environment of its declaration, extended with var, the parameter and the variable."
    cases:
      - name: a setter reads where it was declared
        program: "begin var k = 1; var x set to v by var := v + k; begin var k = 100; x := 5 end end"
        expect: {k: 1, x: 6}
      - name: a setter writes where it was declared
        program: "begin var k = 0; var x set to v by k := v; begin var k = 100; x := 5 end end"
        expect: {k: 5, x: 0}
      - {name: a setter sees the present store, program: "begin var k = 1; var x set to v by var := k; k := 30; x := 0 end", expect: {k: 30, x: 30}}
      - {name: the parameter shadows an outer name, program: "begin var v = 50; var x set to v by var := v; x := 3 end", expect: {v: 50, x: 3}}
      - name: inside its setter a variable reads zero
        program: "begin var x set to v by var := x + v; x := 5; x := 7 end"
        expect: {x: 7}
        hint: "Inside its own setter, the variable has a fresh location."
      - {name: the variable shadows the parameter, program: "begin var x set to x by var := x + 2; x := 9 end", expect: {x: 2}}
      - name: a recursive setter
        program: "begin var s = 0; var x set to v by if v = 0 then var := s else begin s := s + v; x := v - 1 end; x := 4 end"
        expect: {s: 10, x: 10}
      - name: each call has its own parameter
        program: |
          begin var digits = 0;
            var x set to v by if v = 0 then skip else begin x := v - 1; digits := digits * 10 + v end;
            x := 3
          end
        expect: {digits: 123, x: 0}
      - {name: a later declaration is out of sight, program: "begin var x set to v by var := late; var late = 1; x := 2 end", error: unbound}
      - {name: the parameter ends with the call, program: "begin var a = 0; var x set to v by skip; x := 1; a := v end", error: unbound}
      - name: a setter declared in a setter
        program: |
          begin var memo = 0;
            var hull set to load by
              begin var keel set to ballast by var := ballast + load;
                keel := 16; memo := keel; var := keel * 2
              end;
            hull := 500
          end
        expect: {memo: 516, hull: 1032}
        hidden: true
      - name: five hundred calls deep
        program: |
          begin var steps = 0;
            var stair set to flight by if flight = 0 then var := 627 else begin stair := flight - 1; steps := steps + 2 end;
            stair := 500
          end
        expect: {steps: 1000, stair: 627}
        hidden: true
      - name: a later variable of the same name
        program: "begin var ink = 738; var pen set to nib by var := ink + nib; var ink = 1; pen := ink end"
        expect: {ink: 1, pen: 739}
        hidden: true

  - name: random programs
    points: 3
    generate: 200
