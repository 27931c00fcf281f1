"""Clockhand's support for gdb. start.py runs inside gdb, and relay/ between gdb and QEMU."""
