"""The words that headers and labels use, and the rules that read them.

vocabulary.py lists the words of headers, by meaning, and evidence_words.py those in the names of species, places and
sheets. The other files each answer one question about a header, such as its role or whether it is an effort.
"""
