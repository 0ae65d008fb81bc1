"""Results for people and for other programs. Nothing here runs or judges anything."""
