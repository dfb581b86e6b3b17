"""Which of a survey's columns make groups worth comparing."""
