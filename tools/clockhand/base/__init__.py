"""The lowest floor: errors, clean-up, files, the checkout and the simulator."""
