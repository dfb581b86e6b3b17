"""Which tables only describe the survey's sites or species, and by which key they join it."""
