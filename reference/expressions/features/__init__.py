"""One module for each feature: its syntax, rules, translation, generator, shrinks, mistakes and probes."""
