"""What each sign is worth, and why. A point is about one natural-log unit of odds."""

from enum import IntEnum


class Use(IntEnum):
    """What a line of numbers might be. Each picks one of the three weights in LINE."""

    SPECIES = 0  # one species' counts, in a matrix
    SAMPLE = 1  # one sample's counts, in a matrix
    COUNT = 2  # the only count column, in a log or a tally


# fmt: off
LINE: dict[str, tuple[float, float, float, str]] = {
    #                                species sample count
    "any_numbers":                   (0.5,  0.5, -2.5, "Most columns of a matrix are counts; most of a log's are not."),
    "scientific_label":              (6,    -1,  -3,   "Little but a species is headed by a scientific name."),
    "common_name_label":             (3.5,  0,   0,    "It ends in an animal or a plant, though “Fish” may be a sum."),
    "sample_label":                  (-0.5, 2.5, 0,    "Plot 3, T1C2, a date. Morphospecies are numbered too."),
    "measure_label":                 (-5,   -4.5, -6,  "A measurement's word, or a unit. Some codes spell one."),
    "a_length_label":                (-8,   0,   0,    "“Usnea sp. thallus (mm)” is as sparse as a count."),
    "a_second_measure":              (-14,  -8,  0,    "Each species' biomass, beside a column of its count."),
    "habitat_label":                 (-3,   0,   -2,   "Sand and Canopy are covariates, but may name a site."),
    "context_label":                 (-5,   -4,  -6,   "Year, Plot and ID place a row, and count nothing."),
    "unlike_the_scientific_rest":    (-4,   0,   0,    "Litter stands out among scientific names."),
    "apart_from_the_scientific_run": (-4.5, 0,   0,    "In any language, covariates flank the species."),
    "beyond_the_covariates":         (-6,   0,   0,    "TWI, after the species, pH and Depth, is no species."),
    "count_label":                   (-5,   -1,  7,    "Count or Cover: beside species, it heads their sum."),
    "plain_count_label":             (0,    0,   8,    "A column headed just Count is not passed over in silence."),
    "part_label":                    (-2,   1.5, 0.5,  "Males and Females are parts of one count."),
    "a_part_among_samples":          (0,    -7,  0,    "Beside many plots, Adults is a sum over them."),
    "no_label":                      (-4,   -2,  -2,   "A column with no header holds row numbers or a sum."),
    "past_the_labels":               (0,    -4,  0,    "Workings stand to the right of the headed samples."),
    "a_recurring_label":             (0,    -7.5, 0,    "Samples are headed once, unlike a Score after each few."),
    "label_in_the_usual_style":      (1.5,  1.5, 0,    "The columns of one block are headed alike."),
    "many_zeros":                    (1.5,  1.5, 0.5,  "Most species are absent from most samples."),
    "never_zero_unlike_the_rest":    (-3.5, -3,  0,    "Every sample has a depth, and every species a trait."),
    "fractions_among_whole_numbers": (-6,   -5,  0,    "A measurement stands out from counts."),
    "fractions":                     (0,    0,   -3.5, "Individuals come whole."),
    "negative_numbers":              (-6,   -6,  -6,   "No count is negative. A single one is reported as a slip."),
    "a_sequence":                    (-6,   -7,  -9,   "Row numbers and identifiers."),
    "all_alike":                     (-3,   -3,  -3,   "Counts differ by orders of magnitude; sizes and codes do not."),
    "always_in_the_thousands":       (-3,   -3,  -6,   "Hertz, metres and serial numbers."),
    "never_small":                   (0,    0,   -2,   "Some species is nearly always seen just once."),
    "same_within_a_sample":          (-4,   -3,  -5,   "A visit's temperature, copied onto each sighting."),
    "a_scale_of_few_steps":          (-3,   -2,  -3,   "Replicates and classes use their steps evenly."),
    "marks_among_numbers":           (-4,   -3,  -3,   "A yes-or-no column beside counts is a covariate."),
    "true_or_false":                 (-1,   -2,  -4,   "Absence is seldom spelt out; a flag's “no” is."),
    "only_yes_or_no":                (0,    0,   -4,   "A flag on each sighting. Presence is headed as such."),
    "skewed":                        (1,    1,   1.5,  "Many small counts, and a few large."),
    "mostly_ones":                   (0.5,  0.5, 2,    "More ones than twos."),
    "a_long_tail_from_one":          (0,    0,   3,    "Under any header, that brings a question to the user."),
    "mostly_blank":                  (0,    0,   -3,   "The count column is the one that is filled in."),
    "words_among_numbers":           (0,    0,   -1.5, "A score is often left unjudged; a count seldom is."),
    "words_for_numbers":             (-12,  -12, -4,   "Text is no count, unless its header outweighs this."),
}

# What it costs to pass from counts to other columns, or back. Counts stand together.
EDGE_OF_A_BLOCK = 2.0
# What a column gains where seven of the nine around it are species. Covariates stand at the ends, or together.
AMID_THE_SPECIES = 2.0
# A row under a species header is a species until shown otherwise.
A_LISTED_NAME = 2.5

CANDIDATE: dict[str, tuple[float, str]] = {
    "scientific_names":      (5,    "Latin is the surest sign, and is preferred to any other name."),
    "known_taxa":            (2,    "The index of real names has them. Places only look Latin."),
    "common_names":          (3,    "They end in animals or plants."),
    "coded_names":           (1.5,  "Short codes of one pattern, though sites have those too."),
    "many_species":          (1.5,  "Of two lists of species, the longer explains more of the file."),
    "sequence_variants":     (8,    "In a table of reads the OTUs are the species, however they are named."),
    "names_like_samples":    (-4,   "Plot 3 and 2024-05-01 are not species."),
    "names_like_headers":    (-4,   "Depth, Year and whole sentences are not species."),
    "names_like_categories": (-3,   "Letters, sexes and other labels of a character or two."),
    "names_of_places":       (-6,   "A sample has one site and several species, whatever the headers say."),
    "names_of_hosts":        (-4,   "Three trees, each fixed by its camera, beside a column of eighty animals."),
    "no_names":              (-2.5, "Rows or columns are only numbered."),
    "species_header":        (4.5,  "The header says so."),
    "other_header":          (-4,   "The header says site, observer, family or host."),
    "coarser_names":         (-4,   "Three groups, beside a column of eighty species that falls into them."),
    "serial_numbers":        (-8,   "Each row is numbered, beside a column of binomials."),
    "restated_names":        (-2,   "Common names or codes, beside the scientific names that they stand for."),
    "joined_beside_whole_names": (-1, "The whole name is tidier. Where the two differ, the user is asked."),
    "rows_without_a_name":   (-6,   "The species column is the one that is filled in."),
    "a_single_name":         (-3,   "One name throughout is a project, a place or a host."),
    "uneven_abundance":      (1.5,  "Species differ in abundance more than samples do in size."),
    "a_list_of_names":       (-8,   "Each name once, with nothing to count: a look-up list."),
    "a_count_column":        (5,    "Its own evidence, from LINE. Negative where it is no count."),
    "once_in_each_sample":   (1.5,  "Such rows are no single sightings, so skewed numbers beside them are amounts."),
    "a_block_of_counts":     (6.5,  "The same for a block, which also gains by its width."),
    "a_block_in_a_log":      (-4,   "Where names repeat, a few further numbers are seldom samples."),
    "counts_in_a_list_of_stems": (-9, "Diameters over several censuses: each row is one tree."),
    "pictures_for_counts":   (-5,   "Pictures and pulses are as skewed as counts, and only the header tells."),
    "a_total_agrees":        (3,    "Another column is the sum of these."),
    "headed_phases":         (8,    "The headers name the first sample and the follow-up."),
    "samples_like_samples":  (2,    "The other side of the matrix is plots or dates."),
    "samples_like_species":  (-6,   "The other side of the matrix is the species."),
    "traits_for_samples":    (-6,   "Full rows of 0 and 1 beside a taxonomy are traits."),
    "unexplained_counts":    (-5,   "It leaves a block of count-like cells unread."),
    "fractional_counts":     (-3,   "Percentages and densities restate the counts of another sheet."),
    "nothing_counted":       (-8,   "The count columns are empty."),
    "across_two_tables":     (-8,   "The counts stand past an empty column, beside names of their own."),
    "unread_rows":           (-8,   "Full rows lie above its header."),
    "a_known_format":        (16,   "An export or another tool's input, which says what it is."),
    "a_large_table":         (4,    "The survey is larger than its notes and summaries."),
    "a_survey_sheet":        (1,    "The sheet is named Data, or the like."),
    "another_sheet":         (-2.5, "The sheet is named Summary, Traits or the like, or is hidden."),
    "an_early_sheet":        (1,    "People put the data first, and what they derive from it after."),
}
# fmt: on

# A rival that comes this near the best reading is asked about, if it would change the answer.
CLOSE = 2.0
# The margin for another sheet is wider. Only one reading of a table can be right, but two sheets may both be surveys.
CLOSE_SHEET = 3.5
# What a sheet of single sightings gains beside one with counts, and what one of fractions loses.
SINGLE_SIGHTINGS, NEAR_TIE = 5.0, 1.0
# Below this the best reading is itself in doubt.
PLAUSIBLE = 3.5
# A column or a row is asked about where its own odds are no better than this, either way.
DOUBTFUL_LINE = 1.5
# The same for a column that is left out only for its place and its header's style, which are CIRCUMSTANTIAL.
DOUBTFUL_ON_STYLE = 6.0
CIRCUMSTANTIAL = ("apart_from_the_scientific_run", "past_the_labels", "a_part_among_samples")
# The same for a column beside the species that is left out on its header's word, with this share of zeros or more.
DOUBTFUL_ON_A_WORD, RARE_ZEROS = 9.0, 0.85
