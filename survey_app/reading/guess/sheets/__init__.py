"""Step 6: which sheets of the files hold the survey, and what to ask. choosing.py runs all six steps."""
