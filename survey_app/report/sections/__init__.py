"""What a report says: its sentences, and its panels of tables and charts. There is a file for each topic.

contents.py lists the panels that the exports hold, in order. groups/ has the comparison of groups, and paper/ has the
Methods and the rest of the report to hand in. The page and the Results share their sentences.

To show a new diversity index:

1. Compute it in `diversity_indices`, in estimators/indices.py. It is then in the Python API and the JSON.
2. Give it a column in `indices_panel`, in diversity.py: its observed and its estimated value, or NaN for the second.
3. For the table of groups, add it to `_INDEX_COLUMNS`, in groups/comparison.py. The Word report's table then has it
   too, unless it is in `_COLUMNS_LEFT_OUT`, in paper/exhibits.py. Both tables show two decimals. For another number,
   add the column to `digits` in `indices_panel`, and to `_DIGITS`.
4. For the Methods and the Results, add it to `_diversity` in paper/methods_text.py and in paper/write_up.py.
5. Define it in docs/standard-estimators.md, and give its key in docs/interfaces.md.
"""
