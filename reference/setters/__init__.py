"""`setters`: blocks, a store, and variables whose assignment runs a statement."""
