"""Which tables of the files hold the survey, and what each of their columns means.

To mend a kind of misread file, run `survey-app explain FILE`, which prints each candidate with its points.

- If a header's word is not known, add it to reading/words/vocabulary.py.
- If a header's form is not known, such as a unit in brackets or a kind of code, mend profiling/labels.py.
- If a column was wrongly counted or left out, mend evidence/line_labels.py or line_numbers.py. If the wrong names,
  counts or sheet were chosen, mend another measure there.
- If a row such as Total or Mean was counted though the vocabulary has its word, or a note was, mend roles/ or tables/.

Then add a table with invented values to tests/reading/guess/.

A table's layout is found in six steps:

1. tables/      finds each `Table` that a sheet might hold: a header and the rows under it.
2. profiling/   measures its columns and rows, once, as a `Profile`.
3. evidence/    lists the signs for and against a way of reading it, with their weights.
4. candidates/  proposes each `Candidate`, which says where the names and the counts are, and scores it by those signs.
5. roles/       works the best candidate out in full, as `ColumnRoles`: also the dates, the sites and the total rows.
6. sheets/      runs those steps on every sheet, chooses the sheets that hold the survey, and asks about close calls.

Every step obeys the user's `Recipe`. Around them, parts/ settles each of several files' part, joins/ finds the tables
of sites and species, cover.py and units/ judge the amounts, the sample units and the effort, and groupings.py and
replicates.py what could be compared.
"""
