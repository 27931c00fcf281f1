"""Tests of the ways to boot."""
