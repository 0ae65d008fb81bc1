"""An instructor's own solution as an oracle."""
