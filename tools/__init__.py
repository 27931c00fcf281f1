"""The host's tools. Python imports them from the checkout's root, as `tools.clockhand`."""
