"""Tests of Linux's system calls, and of the programs that use them."""
