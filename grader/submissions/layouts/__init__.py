"""How each system lays out a class: one module to a layout."""
