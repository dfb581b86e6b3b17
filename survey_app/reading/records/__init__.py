"""A reading to rows of (unit, time, species, count), and what was left out."""
