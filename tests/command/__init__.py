"""Tests of the command's options, streams and exit statuses."""
