"""Step 3: the signs for and against a candidate, and their weights. Most misread files are mended here.

Run `survey-app explain FILE`, and then look in:

- of_a_line/, if a column was wrongly counted or left out, or a row such as pH was taken for a species;
- of_a_candidate/, if the wrong sheet, layout, species column or count column was chosen.

A header's word that is not known belongs in reading/words/, and rows such as Total and Mean are found in roles/.

A piece of evidence is a public function, which gives a strength, and a row in weights.py, which says what that strength
is worth. Its file must be listed in line_evidence.py or candidate_evidence.py. A function's thresholds are the
constants just above it. They are judgements, tuned on real files.
"""
