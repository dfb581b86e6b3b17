"""Step 3: the signs for and against a reading, and their weights.

A measure is a public function there. It yields named signs, each with a strength that is mostly from 0 to 1, and
weights.py says what each sign is worth, and why. The limits are judgements, tuned on real files.
"""
