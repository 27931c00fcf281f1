"""Boots a job in an emulator, and follows it to its result."""
