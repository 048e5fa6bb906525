"""The built-in views: each module declares one, as `view`."""
