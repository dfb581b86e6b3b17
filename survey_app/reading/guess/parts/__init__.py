"""Which of several files count, in what order, and which are the follow-up.

That depends only on the files and the user's choices, so the page, the command and Python agree. settling.py has the
steps. They rest on each file read by itself (lone_file.py), on the records that files share
(repeats.py), on files that another holds whole (versions.py), and on what names and dates suggest (likely_phases.py,
with name_series.py).
"""
