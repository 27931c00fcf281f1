"""The subcommands. main.py picks one."""
