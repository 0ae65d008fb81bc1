"""The one record of a grading run, from which every report is made."""
