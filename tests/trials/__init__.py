"""Trials that take too long for `make test`. Each has a make target."""
