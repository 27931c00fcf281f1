"""Turns results into words, tables and charts."""
