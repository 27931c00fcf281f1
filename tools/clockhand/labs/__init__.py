"""The labs: what each asks for, the tree that a student starts from, and the grader."""
