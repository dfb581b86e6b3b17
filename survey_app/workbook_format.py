"""What the app's own workbooks share between the code that writes them and the code that reads them back.

Users keep these files, so a change here needs a new version and a reader for the old one. tests/formats holds a
file of each version.
"""

# A workbook takes the earliest version that can hold it. Version 2 adds reports counted in sample units.
FORMAT_VERSION, UNITS_VERSION = 1, 2

# The About sheet's rows are (label, value) pairs, and these labels identify the file.
ABOUT_SHEET = "About"
KIND, VERSION = "Workbook", "Format"
# These say "yes" or "no", and hold what the counts alone would lose.
BY_THE_RULE, COUNTED, ORDERED = "Stopped by the rule", "Counts of individuals", "First sample in order"
# A field workbook lists the digests of the files that it was filled from, so that it can take their place.
MADE_FROM = "Made from"
# A field workbook without this fact was made when names were counted as written, and still gives those figures.
TIDIED = "Names are tidied on upload"
FIELD_WORKBOOK, REPORT_WORKBOOK = "survey-app field workbook", "survey-app report"

LOG_SHEET = "Sightings"
PHASE, SPECIES, COUNT, DATE, NOTES = "Phase", "Species", "Count", "Date", "Notes"
UNIT = "Sample unit"
FIRST_SAMPLE, FOLLOW_UP = "First sample", "Follow-up"

SPECIES_SHEET = "Species"
GROUP, R, S = "Group", "First sample (r)", "Follow-up (s)"
