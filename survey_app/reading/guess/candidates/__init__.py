"""Step 4: every way to read a table, scored by the evidence."""
