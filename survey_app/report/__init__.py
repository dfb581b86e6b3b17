"""From a survey to a report, in three steps.

1. The figures. A `Report` (model.py) has a `Result` (result.py) for the whole survey and for each group, and groups/
   compares the groups. These call the estimators, and remember what they give. A result's standard estimators, curves
   and indices come from its `Basis` (basis.py): its counts, either of sightings or of sample units.
2. What is shown. sections/ turns the figures into sentences, and into panels (panel.py) of tables and charts.
3. The files. writers/ saves those in each export format.

The page and every export show the same panels, so a number or a sentence is written once.

To add an export format, see writers/__init__.py. To show a new diversity index, see sections/__init__.py.
"""
