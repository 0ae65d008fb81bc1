"""The source of right answers, and the Suite that it makes of an exercise."""
