"""Which columns make the sample units."""
