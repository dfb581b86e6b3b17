"""What the app's own workbooks share between the code that writes them and the code that reads them back.

Users keep these files, so a change here needs a new version and a reader for the old one. tests/formats holds a
file of each version.
"""

# A field workbook is of version 1. So were reports, which held r and s. Version 2 held a report's sample units too, and
# version 3 holds its records, its design and its choices.
FORMAT_VERSION, UNITS_VERSION, RECORDS_VERSION = 1, 2, 3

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

# Version 3. The log has a column for each of the grouping's, headed GROUPED_BY and its name. Sightings of one VISIT
# were made together. An empty DATE would repeat the one above, so it is written NO_DATE.
VISIT, GROUPED_BY, NO_DATE = "Visit", "Group: ", "NA"
# A row for each sample unit, whose attributes follow these columns. Incidence frequencies give a unit a SIZE above 1.
UNITS_SHEET = "Sample units"
SIZE, EFFORT, START, END = "Units in it", "Its effort", "Ran from, days since 1970", "Ran until"
# A row for each species that has other names or a family.
NAMES_SHEET = "Other names"
# Rows of a name and a value in JSON, with a row for each item of a list. A name is an option's, or one of these.
SETTINGS_SHEET = "Settings"
READING, DESIGN, ORDER_OF_GROUPS, FILTER = "How it was read", "Its design", "Group in order", "Filter applied"
