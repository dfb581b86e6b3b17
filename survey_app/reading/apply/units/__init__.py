"""Sample units: which columns make them, what they are called, and the records gathered into them."""
