"""The tests, with a folder for each subject. docs/testing.md describes them."""
