"""Sample units: which columns make them, what they are called, their effort, and those that found nothing."""
