"""Step 1: where in a sheet's grid a table might lie, and which rows are its header.

bounds.py runs this step. Mend header.py where the wrong row was taken for the header, and note_rows.py where a
note was read as data. Each unusual shape of sheet has a file of its own.
"""
