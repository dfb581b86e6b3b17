"""Records to a survey: its sample units, the tables that describe it, its groups and its split.

There are three steps. `table_purposes` tells the survey's tables from its tables of sites and species, and joins them.
`sightings.collect` makes one ordered list of sightings, with units and groups. `splitting.split` makes it a `Survey`.
"""
