"""From the arguments of a call or a command to the files and the options that the reader takes."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from survey_app.model.survey import Survey, SurveyError
from survey_app.options import Options, refuse_misspelt
from survey_app.reading.cells.frames import Several, as_list, as_source, as_sources
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.file import read_choices
from survey_app.reading.choices.name_lists import read_checklist, read_renames
from survey_app.reading.choices.overriding import not_overridden
from survey_app.reading.choices.survey_file import lone_survey_file
from survey_app.reading.reader import Reader

FilePath = str | PathLike[str]


def make_options(
    rename: FilePath | Mapping[str, str] | None = None,
    checklist: FilePath | Iterable[str] | None = None,
    choices: FilePath | Source | None = None,
    **given: Any,
) -> Options:
    """Options from keyword arguments, where `rename` and `checklist` may be files, over any saved `choices`."""
    if isinstance(rename, str | PathLike):
        source = Source.from_path(rename)
        given |= {"rename": read_renames(source), "rename_file": source.name}
    elif rename is not None:
        given["rename"] = tuple(rename.items())
    if isinstance(checklist, str | PathLike):
        source = Source.from_path(checklist)
        given |= {"checklist": read_checklist(source), "checklist_file": source.name}
    elif checklist is not None:
        given["checklist"] = tuple(checklist)
    if isinstance(given.get("species"), list | tuple):
        first, *others = dict.fromkeys(given["species"] or [None])
        given |= {"species": first, "more_species": tuple(map(str, others))}
    if given.pop("month_first", False):
        given["day_first"] = False
    refuse_misspelt(given)
    if choices is None:
        return Options(**given)
    if not isinstance(choices, str | PathLike | Source):
        raise SurveyError(f"choices takes the path of a file of saved choices, not a {type(choices).__name__}.")
    given = {name: value for name, value in given.items() if value is not None}
    options = Options(**given)
    saved = read_choices(choices if isinstance(choices, Source) else Source.from_path(choices))
    if options.rename and any(choice.option == "rename" for choice in saved):  # neither file holds them all
        options = replace(options, rename_file=Options.rename_file)
    return replace(options, saved=not_overridden(saved, {name: getattr(options, name) for name in given}))


def open_survey(first: Several, follow_up: Several | None, keywords: dict[str, Any]) -> tuple[Reader, Options]:
    """The reader of what was given for each phase, and the options that these keywords make."""
    early, late = as_list(first), as_list(follow_up)
    if not early:
        raise SurveyError("No survey was given. Give a file's path or a DataFrame.")
    sources = as_sources(early + late)
    names = [source.name for source in sources]
    # A table of sites or species comes as a path or a DataFrame. Any other text names a sheet, or a file given already.
    for option, title in (("site_table", "table of sites"), ("species_table", "table of species")):
        table = keywords.get(option)
        if table is None or (isinstance(table, str) and (table in names or not Path(table).is_file())):
            continue
        side = as_source(table, title)
        keywords = keywords | {option: side.name}
        if side.name not in names:
            sources.append(side)
    if whole := lone_survey_file(sources):
        keywords = {"choices": whole.choices, **keywords}
        return Reader(whole.sources, uploaded=True), make_options(**keywords)
    if late and not isinstance(follow_up, list | tuple):
        options = make_options(**keywords)
        if len(early) == 1 or options.pool or "file" in options.by:  # as a command's second file, it can be pooled
            return Reader(sources), options
    if late:
        keywords = keywords | {"follow_up_files": tuple(names[len(early) :])}
    return Reader(sources), make_options(**keywords)


def read_survey(path: Several, follow_up: Several | None = None, **options: Any) -> Survey:
    """Read a survey from files or tables, finding their layout as the app does.

    Parameters
    ----------
    path : path, DataFrame, Series or mapping, or a list of them
        The survey, or its first sample. A Series or a mapping gives each species' count.
    follow_up : path, DataFrame, Series or mapping, or a list of them, optional
        The follow-up. All of `path` is then the first sample. But if `follow_up` is a list, a file that names its own
        phases keeps them, and the list extends its follow-up.
    **options
        The command line's flags as keywords, such as `first=100`, `by="Habitat"` or `split_date="2025-05-18"`.
        `choices=` names a file of saved choices, which the other options override.

    Returns
    -------
    Survey
        Pass it, or its `first` and `follow_up`, to the estimators. With `by=`, `groups` has a survey for each group.

    Raises
    ------
    SurveyError
        If the survey cannot be read, or an option is not valid.

    Examples
    --------
    >>> import pandas as pd
    >>> from survey_app import read_survey
    >>> log = pd.DataFrame({"Species": ["Wren", "Robin", "Wren", "Jay", "Wren", "Robin"]})
    >>> survey = read_survey(log, first=3)
    >>> survey
    <Survey: 6 sightings of 3 species, n = 3 and m = 3>
    >>> survey.first["Wren"]
    2
    """
    reader, chosen = open_survey(path, follow_up, options)
    return reader.read(chosen).survey
