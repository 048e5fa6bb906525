"""The maintainer's loop: findings, decisions, edits, and what a new release changed."""
