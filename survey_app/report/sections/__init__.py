"""What a report says: its sentences, and its panels of tables and charts."""
