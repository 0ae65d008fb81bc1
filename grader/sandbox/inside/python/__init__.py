"""The worker for Python submissions."""
