"""Tests of `clockhand sim` and `clockhand translate`."""
