"""Spellings, ranks and renames."""
