"""The words that headers and labels use, and the rules that read them.

vocabulary.py lists the words of headers, by meaning. If a header was not understood, or a measurement was counted as a
species, add its word there. evidence_words.py has the words in the names of species, places and sheets. The other files
each answer one question about a header, such as its role or whether it is an effort.
"""
