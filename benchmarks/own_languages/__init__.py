"""Generated programs, measured on three made-up languages."""
