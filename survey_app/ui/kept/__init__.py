"""The surveys that are kept on the user's own computer: their folder, their owner and their list."""
