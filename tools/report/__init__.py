"""Tools that look at reports in a browser."""
