"""Saved choices: their file, and which of them still fit a survey."""
