"""Step 5: under the best candidate, which columns hold the species, the counts, the dates and the sites.

assigning.py runs this step. It also marks the rows that are no records, with the help of unsampled.py and the files
whose names end in _rows.
"""
