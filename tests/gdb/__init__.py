"""Tests of `clockhand debug`."""
