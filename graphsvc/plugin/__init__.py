"""The plugin mechanism: what a plugin declares, how it is found, and how it is run."""
