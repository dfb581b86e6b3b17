"""Which tables of the files hold the survey, and what each of their columns means.

To mend a kind of misread file, run `survey-app explain FILE`, which prints each candidate and column with its points.

- If a header's word is not known, add it to reading/words/vocabulary.py.
- If a header's form is not known, such as a unit in brackets or a kind of code, mend profiling/labels.py.
- If the headers are understood but the points are wrong, mend a measure in evidence/.

Rows that are no data earn no points, and are not in that list.

- If a row such as Total, Mean or Max was counted, add its word to that vocabulary. If the word is there,
  mend roles/summary_rows.py or roles/statistic_rows.py.
- If a note or a title among the rows was counted, mend tables/note_rows.py.

Then add a table with invented values to tests/reading/guess/.

A table's layout is found in six steps:

1. tables/      finds each `Table` that a sheet might hold: a header and the rows under it.
2. profiling/   measures its columns and rows, once, as a `Profile`.
3. evidence/    lists the signs for and against a way of reading it, with their weights.
4. candidates/  proposes each `Candidate`, which says where the names and the counts are, and scores it by those signs.
5. roles/       works the best candidate out in full, as `ColumnRoles`: also the dates, the sites and the total rows.
6. sheets/      runs those steps on every sheet, chooses the sheets that hold the survey, and asks about close calls.

Every step obeys the user's `Recipe`. Around them, parts/ settles each of several files' part, joins/ finds the tables
of sites and species, cover.py and units/ judge the amounts, the sample units and the effort, and groupings/ and
replicates.py what could be compared.

Three types say how a table is read:

- A `Candidate` is one guess, such as "names in A, counts in C to F". A table has many, and they stay in this stage.
- A `ChosenTable` is the guess that won, worked out in full: its sheet, its `Table`, its `ColumnRoles` and any
  questions. This stage hands on one for each table to read.
- A `Reading` (../reading.py) is the reader's final result: the survey, with the chosen tables that it came from.
"""
