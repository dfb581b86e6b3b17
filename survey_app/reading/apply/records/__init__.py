"""A table, with its columns' roles, to rows of (unit, time, species, count), and what was left out.

`table_values` makes a table's `ledger.Entries`, and runs these steps on them. Each gives them a value,
leaves some out or adds a notice. `species_list.name_species` then makes one list of names for all of a survey's tables.
"""
