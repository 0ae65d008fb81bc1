"""A Suite is an exercise with every answer worked out: plain data that needs no reference."""
