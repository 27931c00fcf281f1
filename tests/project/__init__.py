"""Tests of the build, the package, the manual and the layout of the source."""
