"""Joining the files that were read into one Dataset."""
