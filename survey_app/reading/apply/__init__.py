"""Chosen tables to a survey, by the roles, units and effort that the user or guess/ gave them.

`table_values` reads each table. `collect.collect` makes one ordered list of them, with the groups and with every
unit that was surveyed (units/). `splitting.split` makes it a `Survey`.
"""
