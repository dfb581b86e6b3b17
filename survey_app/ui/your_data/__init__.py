"""The view “Your data”: the files, their sheets and their columns' roles. It folds into the line “What was counted”."""
