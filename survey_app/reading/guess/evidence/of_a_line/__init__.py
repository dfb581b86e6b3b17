"""Evidence on whether a line holds counts. A line is one column or one row, since a matrix may lie either way.

Mend it where a column was wrongly counted or left out, or a row such as pH was taken for a species.
"""
