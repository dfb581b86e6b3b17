"""A table and the roles of its columns: what guess/ hands to apply/."""
