"""Bytes to grids of cells.

`text`, `workbooks` and `markup` each read a family of formats into a `grid.Grid`, and `reading/opening.py` chooses
among them. The `cell_` modules say what a cell's text means: a date, a count, a word or a reference.
"""
