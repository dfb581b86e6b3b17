"""Step 1: where in a sheet's grid a table might lie, and which rows are its header.

bounds.py runs this step, with header.py and note_rows.py. Each unusual shape of sheet has a file of its own.
"""
