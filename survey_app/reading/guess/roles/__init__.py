"""Step 5: under the best candidate, which columns hold the species, the counts, the dates and the sites.

assigning.py runs this step. It also marks the rows that are no records, with summary_rows.py and unsampled.py.
"""
