"""The words that headers and labels use, in each language that the reader knows.

- role_words.py says which column is the species, the count, the date or the site. Its words decide, so add only one
  that can mean nothing else.
- evidence_words.py is for and against a column of numbers being a species or a sample: "goby" is for it, and "depth"
  is against it. If a measurement was counted as a species, add its word there.
- summary_words.py has the labels of rows that sum up others, such as Mean and Max.

The lists serve different questions, so a word may be in both. Words that are run together, as in Wassertiefe, are not
split: they are known by the lists of endings in evidence_words.py.
"""
