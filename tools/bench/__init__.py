"""Benchmarks, and the tools that look at reports in a browser."""
