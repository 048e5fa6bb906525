"""What a project holds in memory: concepts, annotation sets, and what plugins attached."""
