"""A table, with its columns' roles, to rows of (unit, time, species, count), and what was left out.

Start at `extraction.read_entries`. It makes a table's `ledger.Entries`, and each further step gives them a value,
leaves some out or adds a notice. `species_list.name_species` then makes one list of names for all of a survey's tables.
"""
