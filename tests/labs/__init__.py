"""The labs and their grader."""
