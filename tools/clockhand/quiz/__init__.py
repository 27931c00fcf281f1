"""Exercises drawn from a seed. `sim` and `translate` work them; nothing here solves one."""
