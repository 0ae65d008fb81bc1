"""From outcomes to a Result. It needs only a Suite, and never imports the reference."""
