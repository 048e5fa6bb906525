"""The commands: each module declares one, as `command`, and imports what it needs late."""
