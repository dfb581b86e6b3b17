"""Grids to candidate readings, the chosen one, and questions."""
