"""Step 2: what a table's columns and rows look like, measured once for all its candidate readings."""
