"""The Python worker. It runs in the sandbox, and imports only the standard library."""
