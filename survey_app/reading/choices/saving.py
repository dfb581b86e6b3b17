"""A reading's choices, as the file that restores it."""

from survey_app.reading.choices import fingerprints
from survey_app.reading.choices.file import as_choices, choices_text
from survey_app.reading.choices.fitting import unused_renames
from survey_app.reading.choices.recipes import written_out
from survey_app.reading.reading import Reading


def saved_choices(reading: Reading) -> bytes:
    """The choices in use, and after them those that were loaded and did not fit, with the whole recipe."""
    options, choices = reading.options, []
    for choice in as_choices(options, spare=unused_renames(options.rename, reading.sightings.naming)):
        choices += fingerprints.marked(choice, reading.tables, reading.originals)
    recipe = written_out(reading.tables, reading.sightings) | {"digests": [source.digest for source in reading.sources]}
    return choices_text([*choices, *options.saved], [source.name for source in reading.sources], recipe)
