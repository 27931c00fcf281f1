"""Installs Clockhand, and makes its Debian package. The Makefile runs main.py."""
