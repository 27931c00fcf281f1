"""The `clockhand` command: it builds, starts emulators and words what the kernel reports."""
