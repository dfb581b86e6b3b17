"""Known exports, each a description that gives a reading outright."""
