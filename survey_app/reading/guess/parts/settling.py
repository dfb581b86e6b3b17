"""The steps that settle each file's part. Every sighting counts once, however many files hold it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from survey_app.model.survey import Answer, Ints, Notice, Question
from survey_app.options import OF_A_SHEET, Options
from survey_app.phrases import counted, listed
from survey_app.reading.cells.cell_references import Place
from survey_app.reading.guess.parts import likely_phases, versions
from survey_app.reading.guess.parts.file_parts import FileParts
from survey_app.reading.guess.parts.lone_file import LoneFile
from survey_app.reading.guess.parts.repeats import Repeat, find_repeats, whole_files
from survey_app.reading.guess.parts.table_records import TableRecords

REPEATED = "repeated_file"


def settle(files: Sequence[LoneFile], options: Options, uploaded: bool) -> FileParts:
    """A command gives its files in an order of the user's choosing. The order of `uploaded` ones means nothing."""
    # 1. Find the rows that files share.
    files = _in_saved_order(likely_phases.by_name(files), options) if uploaded else list(files)
    found = find_repeats(likely_phases.by_name(files))
    repeats = [repeat for repeat in found if _counts_once(repeat, options)]

    # 2. Set aside copies, and the files that a later version of the whole survey holds.
    copies = _copies(files, repeats)
    kept = [file for file in files if file.name not in copies]
    held_by = copies | _held_by_later_versions(kept, repeats, options)
    kept = [file for file in kept if file.name not in held_by]

    # 3. Put the rest in order, and in their phases.
    has_order = not uploaded or bool(options.file_order)
    growth = whole_files(kept, repeats)
    if not has_order:
        kept = likely_phases.in_order(kept, growth)
    first = _chosen_first_sample(kept, [file.name for file in files], held_by, options, has_order)
    guessed = first is None
    if first is None:
        likely_order = likely_phases.in_order(kept, growth)
        follow_up = likely_phases.likely_follow_up(likely_order, growth)
        kept = likely_order if follow_up else kept
        first = {file.name for file in kept if file not in follow_up}

    # 4. A corrected copy takes the place of its original, and within a phase a log takes that of a shorter one.
    by_name = {file.name: file for file in files}
    for original, corrected in _corrected_copies(copies, repeats).items():
        if by_name[original] in kept:
            kept[kept.index(by_name[original])] = by_name[corrected]
            held_by[original] = corrected
            del held_by[corrected]
            if original in first:
                first.add(corrected)
    for shorter, longer in whole_files(kept, repeats):
        if (shorter in first) == (longer in first) and not _is_corrected_by_the_user(shorter, options):
            held_by[shorter] = longer
    names = [file.name for file in kept if file.name not in held_by]

    # 5. What two counted files still share is left out of one of them.
    repeated, mended = _repeated_cells(repeats, names, first, options)
    parts = FileParts(
        counted=names,
        follow_up=[name for name in names if name not in first],
        guessed=guessed and len(names) > 1,
        held_by={name: _last_holder(name, held_by) for name in held_by},
        repeated=repeated,
        mended=mended,
        questions=_questions(found, options),
    )
    counted_files = [by_name[name] for name in names]
    if uploaded and parts.guessed and len(parts.follow_up) > 1 and not likely_phases.are_named_as_phases(counted_files):
        parts = replace(parts, questions=[*parts.questions, _question_on_phases(parts)])
    return replace(parts, notices=_notices(parts, uploaded))


def _question_on_phases(parts: FileParts) -> Question:
    """A command has a warning in its place."""
    first = tuple(name for name in parts.counted if name not in parts.follow_up)
    answers = (
        Answer(f"Two phases: {listed(first)}, and then its follow-up", {"first_files": first}),
        Answer("One survey, with no phases", {"no_phases": True}),
    )
    return Question("guessed_phases", f"Are these {len(parts.counted):,} files a survey in two phases?", answers)


def _in_saved_order(files: list[LoneFile], options: Options) -> list[LoneFile]:
    places = {name: place for place, name in enumerate(options.file_order)}
    return sorted(files, key=lambda file: places.get(file.name, len(places)))


def _counts_once(repeat: Repeat, options: Options) -> bool:
    name = repeat.file
    return name not in options.keep_repeats and (_is_likely(repeat, options) or name in options.skip_repeats)


def _is_likely(repeat: Repeat, options: Options) -> bool:
    """Files that the user compares are meant as different places, however alike they are."""
    return repeat.sure if "file" in options.by else repeat.likely


def _is_corrected_by_the_user(name: str, options: Options) -> bool:
    """Their corrections are of that file's rows, and would be lost with it."""
    references = [reference for option in OF_A_SHEET for reference in getattr(options, option)]
    return any(reference.startswith(f"{name}!") for reference in references)


def _last_holder(name: str, held_by: dict[str, str]) -> str:
    while name in held_by:
        name = held_by[name]
    return name


def _copies(files: Sequence[LoneFile], repeats: Sequence[Repeat]) -> dict[str, str]:
    """Each file that adds no row to an earlier one, with that earlier one."""
    tables = {file.name: len(file.filled_records) for file in files}
    copies: dict[str, str] = {}
    for (original, holder), of_pair in whole_files(files, repeats).items():
        if tables[original] == tables[holder] and all(repeat.copy for repeat in of_pair):
            copies.setdefault(holder, _last_holder(original, copies))
    return copies


def _corrected_copies(copies: dict[str, str], repeats: Sequence[Repeat]) -> dict[str, str]:
    """Each file with the last of its copies that differ from it."""
    corrected = {}
    for repeat in repeats:
        if repeat.changed and copies.get(repeat.file) == repeat.original_file:
            corrected[repeat.original_file] = repeat.file
    return corrected


def _held_by_later_versions(files: Sequence[LoneFile], repeats: Sequence[Repeat], options: Options) -> dict[str, str]:
    """Of two versions, the later is the one with more records or, failing that, more sightings."""
    with_phases = [file for file in files if 1 in file.own_phases and file.name not in options.keep_repeats]
    if not with_phases:
        return {}
    growth = whole_files(files, repeats)
    waiting = likely_phases.in_order(files, growth)
    held_by: dict[str, str] = {}
    for newer in sorted(with_phases, key=lambda file: (len(file.sightings), file.sightings["count"].sum()))[::-1]:
        if newer.name in held_by:
            continue
        waiting = [file for file in waiting if file is not newer and file.name not in held_by]
        repeated = [shorter for shorter, longer in growth if longer == newer.name]
        for file in versions.held_by(newer, waiting, repeated):
            if file.name not in repeated or not _is_corrected_by_the_user(file.name, options):
                held_by[file.name] = newer.name
    return held_by


def _chosen_first_sample(
    kept: Sequence[LoneFile], given: list[str], held_by: dict[str, str], options: Options, has_order: bool
) -> set[str] | None:
    """The files that are no follow-up, or None where the user has left that open."""
    names = [file.name for file in kept]
    chosen = [] if "file" in options.by else [name for name in given if name in options.first_files]
    if options.follow_up_files and not chosen:
        chosen = [name for name in given if name not in options.follow_up_files]
    if chosen:
        return {_last_holder(name, held_by) for name in chosen}
    if options.no_phases or options.pool or "file" in options.by:
        return set(names)
    if has_order and len(given) == 2:
        return {names[0]}
    return set(names) if options.is_split else None


def _repeated_cells(
    repeats: Sequence[Repeat], names: Sequence[str], first: set[str], options: Options
) -> tuple[dict[Place, Ints], dict[Place, Ints]]:
    """The cells to leave out of each sheet, and those that a follow-up's sheet gives to the first sample.

    The shorter file keeps its records, unless the longer has corrected them or is the first sample.
    """
    repeated: dict[Place, Ints] = {}
    mended: dict[Place, Ints] = {}

    def add(cells_of: dict[Place, Ints], table: TableRecords, cells: Ints) -> None:
        place = table.chosen.file, table.chosen.sheet.name
        cells_of[place] = np.union1d(cells_of.get(place, cells), cells)

    for repeat in repeats:
        files = repeat.original_file, repeat.file
        if not set(files) <= set(names):
            continue
        is_first = [file in first for file in files]
        is_mended = repeat.changed and not any(_is_corrected_by_the_user(file, options) for file in files)
        if repeat.original.chosen.roles.phase and is_first == [True, False]:  # its own phases would be lost
            is_mended = False
        if is_mended or is_first == [False, True]:
            add(repeated, repeat.original, repeat.original_cells)
            if is_first == [True, False]:
                add(mended, repeat.table, repeat.cells)
        else:
            add(repeated, repeat.table, repeat.cells)
    return repeated, mended


def _questions(repeats: Sequence[Repeat], options: Options) -> list[Question]:
    """One for each file whose rows may be another's only by chance, on the longest such."""
    answered = {*options.keep_repeats, *options.skip_repeats}
    longest = {repeat.file: repeat for repeat in sorted(repeats, key=lambda repeat: repeat.size)}
    return [_question(repeat, options) for name, repeat in longest.items() if not repeat.sure and name not in answered]


def _question(repeat: Repeat, options: Options) -> Question:
    name, original = repeat.file, repeat.original.chosen.table.place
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


def _notices(parts: FileParts, uploaded: bool) -> list[Notice]:
    notices = []
    for holder in dict.fromkeys(parts.held_by.values()):
        held = listed(name for name, other in parts.held_by.items() if other == holder)
        message = f"{holder} holds the sightings of {held}, so they were counted once, from it (--keep-repeats)."
        notices.append(Notice(REPEATED, message))
    if parts.guessed and parts.follow_up and not uploaded:  # the page shows each file's part
        first = listed(name for name in parts.counted if name not in parts.follow_up)
        message = (
            f"By their names or dates, {first} was taken as the first sample and the other files as its follow-up. "
            "If that is wrong, name the follow-up or pool them (--follow-up, --pool)."
        )
        notices.append(Notice("guessed_phases", message, warning=True))
    return notices
