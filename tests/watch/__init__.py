"""Tests of --explain, --trace, --record and --report."""
