"""Tests of paging, allocation and load control, in the booted kernel."""
