"""Running a command as a confined tree of processes, once for each program."""
