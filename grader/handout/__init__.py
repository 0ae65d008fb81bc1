"""What is given out: to students, to Gradescope and to Classroom 50."""
