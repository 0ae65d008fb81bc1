# Endwise has a statement on each line, and blocks that `end` closes. Each block, and each pass through a loop,
# has a scope of its own. Tests take only booleans. Lists are shared, and count from 0. Division rounds down.
title: Endwise
reference: [first/interp.py, second/interp.py]
compare: output
groups:
  - name: written
    cases:
      - program: "say 2 + 3 * 4"
      - program: "say (20 - 6) div 4"
      - program: "say 3 < 5 and not false"
      - program: "say 1 == 2 or 4 > 3"
      - program: |
          let x = 6
          say x * x
      - program: |
          let x = 1
          x = x + 9
          say x
      - program: |
          if 2 > 1 then
            say 1
          else
            say 2
          end
      - program: |
          let n = 5
          if n < 3 then
            say 1
          elif n < 9 then
            say 2
          else
            say 3
          end
      - program: |
          let x = 1
          if true then
            let y = 2
            say x + y
          end
      - program: |
          let i = 0
          while i < 3 do
            say i
            i = i + 1
          end
      - program: |
          let sum = 0
          for k from 1 to 4 do
            sum = sum + k
          end
          say sum
      - program: |
          let xs = [4, 5, 6]
          say xs[1]
      - program: |
          let xs = [1, 2]
          xs[0] = 9
          say xs
      - program: "say size([7, 8] + [9])"
      - program: |
          def square(n)
            return n * n
          end
          say square(7)
      - program: |
          def bigger(a, b)
            if a > b then
              return a
            end
            return b
          end
          say bigger(3, 8)
      - program: |
          def fib(n)
            if n < 2 then
              return n
            end
            return fib(n - 1) + fib(n - 2)
          end
          say fib(6)
      - program: |
          let double = fn(x) => x * 2
          say double(8)
      - program: |
          def adder(n)
            return fn(x) => x + n
          end
          say adder(2)(5)
      - {program: "say missing", error: any}
  - name: generated
    generate: 2000
