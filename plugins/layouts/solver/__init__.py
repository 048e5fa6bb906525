"""What the layout plugins share: forces, a minimiser, and arranging the result."""
