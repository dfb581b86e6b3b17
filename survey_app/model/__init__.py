"""The `Survey` and its design, and what every stage may use to order, split and merge its records."""
