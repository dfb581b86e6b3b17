"""The steps that settle each file's part. Every sighting counts once, however many files hold it."""

from collections.abc import Sequence

import numpy as np

from survey_app.model.survey import Answer, Ints, Notice, Question
from survey_app.options import Options
from survey_app.phrases import counted, listed
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.guess.parts import likely_phases
from survey_app.reading.guess.parts.file_parts import FileParts
from survey_app.reading.guess.parts.lone_file import LoneFile, TableRecords
from survey_app.reading.guess.parts.repeats import Repeat, find_repeats
from survey_app.reading.guess.parts.versions import Versions, is_corrected_by_the_user

REPEATED = "repeated_file"


def settle(files: Sequence[LoneFile], options: Options, uploaded: bool) -> FileParts:
    """A command gives its files in an order of the user's choosing. The order of `uploaded` ones means nothing."""
    # 1. Find the rows that files share.
    by_name = likely_phases.by_name(files)
    found = find_repeats(by_name)
    repeats = [repeat for repeat in found if _counts_once(repeat, options)]

    # 2. Set aside the files that others hold, and put the rest in order and in their phases.
    if uploaded:
        places = {name: place for place, name in enumerate(options.file_order)}
        files = sorted(by_name, key=lambda file: places.get(file.name, len(places)))
    versions = Versions(files, repeats, options)
    has_order = not uploaded or bool(options.file_order)
    parts = versions.latest(_in_phases(versions, [file.name for file in files], options, has_order))

    # 3. What two counted files still share is left out of one of them.
    for repeat in repeats:
        if repeat.original.file in parts.counted and repeat.table.file in parts.counted:
            _count_once(repeat, parts, options)

    # 4. Ask about each file's longest repeat, if that may be chance, and say what was done.
    longest = {repeat.table.file: repeat for repeat in sorted(found, key=lambda repeat: repeat.size)}
    for name, repeat in longest.items():
        if not repeat.sure and name not in (*options.keep_repeats, *options.skip_repeats):
            parts.questions.append(_question(repeat, options))
    for holder in dict.fromkeys(parts.held_by.values()):
        held = listed(name for name, other in parts.held_by.items() if other == holder)
        message = f"{holder} holds the sightings of {held}, so they were counted once, from it (--keep-repeats)."
        parts.notices.append(Notice(REPEATED, message))
    if parts.guessed and parts.follow_up:
        _doubt_the_phases(parts, [file for file in files if file.name in parts.counted], uploaded)
    return parts


def _counts_once(repeat: Repeat, options: Options) -> bool:
    name = repeat.table.file
    return name not in options.keep_repeats and (_is_likely(repeat, options) or name in options.skip_repeats)


def _is_likely(repeat: Repeat, options: Options) -> bool:
    """Files that the user compares are meant as different places, however alike they are."""
    return repeat.sure if "file" in options.by else repeat.likely


def _in_phases(versions: Versions, given: list[str], options: Options, has_order: bool) -> FileParts:
    """As the user has said, or else as the files' names and dates suggest."""
    in_order = likely_phases.in_order(versions.kept, versions.growth)
    names = [file.name for file in (versions.kept if has_order else in_order)]
    chosen = [] if "file" in options.by else [name for name in given if name in options.first_files]
    if options.follow_up_files and not chosen:
        chosen = [name for name in given if name not in options.follow_up_files]
    if chosen:
        first = set(map(versions.holder, chosen))
        return FileParts(names, [name for name in names if name not in first])
    if options.no_phases or options.pool or "file" in options.by:
        return FileParts(names)
    if has_order and len(given) == 2:
        return FileParts(names, names[1:])
    if options.is_split:
        return FileParts(names)
    follow_up = likely_phases.likely_follow_up(in_order, versions.growth)
    if follow_up:
        names = [file.name for file in in_order]
    return FileParts(names, [file.name for file in follow_up], guessed=True)


def _count_once(repeat: Repeat, parts: FileParts, options: Options) -> None:
    """The shorter file keeps the records, unless the longer has corrected them or is the first sample."""

    def add(cells_of: dict[Place, Ints], table: TableRecords, sightings: Ints) -> None:
        place, cells = table.chosen.place, table.cells(sightings, repeat.dated)
        cells_of[place] = np.union1d(cells_of.get(place, cells), cells)

    files = repeat.original.file, repeat.table.file
    was_first, is_first = (file not in parts.follow_up for file in files)
    leaves_first_sample = was_first and not is_first
    is_mended = repeat.changed and not any(is_corrected_by_the_user(file, options) for file in files)
    if leaves_first_sample and repeat.original.chosen.roles.phase:  # its own phases would be lost
        is_mended = False
    if is_mended or (is_first and not was_first):
        add(parts.repeated, repeat.original, repeat.theirs)
        if leaves_first_sample:
            add(parts.mended, repeat.table, repeat.ours)
    else:
        add(parts.repeated, repeat.table, repeat.ours)


def _question(repeat: Repeat, options: Options) -> Question:
    name, original = repeat.table.file, repeat.original.chosen.table.place
    holds = "holds the same rows as" if repeat.copy else f"holds {counted(repeat.size, 'record')} that are in"
    fact = f"{repeat.table.chosen.table.place} {holds} {original}"
    if repeat.changed:
        fact += f", but for {counted(repeat.changed, 'row')} that may have been corrected"
    answers = [
        Answer("Yes: count them once", {"skip_repeats": (name,)}),
        Answer("No: count both", {"keep_repeats": (name,)}),
    ]
    if not _is_likely(repeat, options):
        answers.reverse()
    return Question(REPEATED, f"{fact}. Are they the same sightings?", tuple(answers))


def _doubt_the_phases(parts: FileParts, files: list[LoneFile], uploaded: bool) -> None:
    """A command warns. The page shows each file's part, so it asks only where the files may be a series of counts."""
    first = tuple(name for name in parts.counted if name not in parts.follow_up)
    if not uploaded:
        message = (
            f"By their names or dates, {listed(first)} was taken as the first sample and the other files as its "
            "follow-up. If that is wrong, name the follow-up or pool them (--follow-up, --pool)."
        )
        parts.notices.append(Notice("guessed_phases", message, warning=True))
    elif len(parts.follow_up) > 1 and not likely_phases.are_named_as_phases(files):
        answers = (
            Answer(f"Two phases: {listed(first)}, and then its follow-up", {"first_files": first}),
            Answer("One survey, with no phases", {"no_phases": True}),
        )
        ask = f"Are these {len(files):,} files a survey in two phases?"
        parts.questions.append(Question("guessed_phases", ask, answers))
