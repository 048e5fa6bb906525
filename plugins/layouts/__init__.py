"""The four layouts, the solver that they share, and the picture of the map."""
