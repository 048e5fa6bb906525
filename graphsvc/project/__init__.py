"""A project: a folder on disk, and what can be done with it."""
