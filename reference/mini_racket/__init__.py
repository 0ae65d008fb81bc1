"""`mini-racket`: exact arithmetic, `if` and `define`, in big steps and in small ones."""
