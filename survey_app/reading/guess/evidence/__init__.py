"""Step 3: the signs for and against a reading, and their weights. Most misread files are mended here.

Run `survey-app explain FILE`, and then look in:

- line_labels.py and line_numbers.py, if a column was wrongly counted or left out, or pH was taken for a species;
- species_names.py, count_columns.py and table_and_sheet.py, if the wrong names, counts or sheet were chosen.

A measure is a public function there. It yields named signs, each with a strength that is mostly from 0 to 1, and
weights.py says what each sign is worth, and why. The limits are judgements, tuned on real files.
"""
