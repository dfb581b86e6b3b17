"""The line “What was counted”, and the sheet and the controls that it opens into."""
