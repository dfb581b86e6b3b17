"""The choices that an exported report holds. They are applied once, and then are the user's to change."""

import json
from dataclasses import replace

from survey_app.options import DEFAULTS, Options
from survey_app.reading.cells.corrections import Files
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.file import FORMAT, KIND, is_list, read_choices
from survey_app.reading.choices.overriding import not_overridden
from survey_app.reading.guess.sheets.own_workbooks import about_facts, holds_its_survey, settings_in


def with_workbook_choices(files: Files, options: Options) -> Options:
    """The options with the first such report's choices as `saved`, unless the user has brought their own."""
    if options.workbook_restored or options.saved:
        return options
    for file, sheets in files:
        if not holds_its_survey(about_facts(sheets)):
            continue
        choices = {}
        for name, values in settings_in(file, sheets).items():
            if name in DEFAULTS:
                choices[name] = values if is_list(name) or name == "checklist" else values[0]
        saved = read_choices(Source(file, json.dumps({"kind": KIND, "format": FORMAT, "choices": choices}).encode()))
        return replace(options, saved=not_overridden(saved, options.chosen()), workbook_restored=True)
    return options
