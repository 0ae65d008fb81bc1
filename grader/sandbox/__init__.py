"""Running a submission in a confined process that never sees an expected answer."""
