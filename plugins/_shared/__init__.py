"""What several plugins use. Every other folder beside this one is a method."""
