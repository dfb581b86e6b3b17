"""Which sheets of the files hold the survey."""

from dataclasses import dataclass, field, replace

from survey_app import formats
from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.files.sources import Sheet
from survey_app.reading.layout.bounds import find_table
from survey_app.reading.layout.layouts import find_roles
from survey_app.reading.layout.roles import Roles
from survey_app.reading.layout.table import Table
from survey_app.reading.portals.columns import read_export
from survey_app.reading.words import phase_hint, phase_of, squash
from survey_app.survey import Notice, SurveyError


@dataclass(eq=False)
class Chosen:
    """A table to read. `phase` is 1 or 2 where the whole table is one phase. The rest is set by our own workbooks."""

    sheet: Sheet
    table: Table
    roles: Roles
    phase: int = 0
    notices: list[Notice] = field(default_factory=list)
    is_report: bool = False
    ran_on: bool = False
    counted: bool = True
    first_in_order: bool = True
    file: str = ""

    def options(self, options: Options) -> Options:
        grouped = self.is_report and options.by is None and formats.GROUP in self.table.labels
        return replace(options, by=formats.GROUP) if grouped else options


def choose_tables(files: list[tuple[str, list[Sheet]]], options: Options) -> list[Chosen]:
    if len(files) == 2:
        names = (options.sheet, options.follow_up_sheet or options.sheet)
        chosen = []
        for phase, ((file, sheets), name) in enumerate(zip(files, names, strict=True), 1):
            own = name if len(sheets) > 1 else None
            chosen += [replace(one, phase=phase, file=file) for one in _one_survey(file, sheets, own, options)]
        if [phase_of(file) for file, _ in files] == [2, 1]:
            message = (
                f"{files[0][0]} was read as the first sample because it came first. Swap the files if that is wrong."
            )
            chosen[0].notices.append(Notice("guessed_phases", message, warning=True))
        return chosen
    file, sheets = files[0]
    if pair := _phase_sheets(file, sheets, options):
        later = (
            [_read(pair[1], options, phase=2)]
            if options.follow_up_sheet or len(pair[1].grid.rows) > 1 or _has_rows(pair[1], options)
            else []
        )
        return [_read(pair[0], options, phase=1), *later]
    return _one_survey(file, sheets, options.sheet, options)


def _has_rows(sheet: Sheet, options: Options) -> bool:
    """Whether a sheet of one row at most holds a sighting, not just a header that waits for the follow-up."""
    try:
        find_table(sheet.grid, options)
    except SurveyError:
        return False
    return True


def _phase_sheets(file: str, sheets: list[Sheet], options: Options) -> tuple[Sheet, Sheet] | None:
    if options.follow_up_sheet:
        later = find_sheet(file, sheets, options.follow_up_sheet)
        others = [sheet for sheet in sheets if sheet is not later]
        first = find_sheet(file, sheets, options.sheet) if options.sheet else next(iter(others), later)
        if first is later:
            raise SurveyError(f"Both phases are set to {quoted(later.name)}. Choose two sheets (--follow-up-sheet).")
        return first, later
    if options.sheet:
        return None
    named = {phase: [s for s in sheets if phase_hint(s.name.rsplit(".", 1)[0]) == phase] for phase in (1, 2, 3)}
    if len(named[1]) == len(named[2]) == 1 and not named[3]:
        return named[1][0], named[2][0]
    if any(phase_of(sheet.name) for sheet in named[1]) and named[2]:
        raise SurveyError(
            f"{file} has more than two sheets named as phases: "
            f"{quoted_list(s.name for p in named.values() for s in p)}. "
            "Choose one for each phase (--sheet, --follow-up-sheet)."
        )
    return None


def find_sheet(file: str, sheets: list[Sheet], name: str) -> Sheet:
    for same in (str, squash):
        for sheet in sheets:
            if same(sheet.name) == same(name):
                return sheet
    raise SurveyError(f"{file} has no sheet {quoted(name)}. Choose from {quoted_list((s.name for s in sheets), 15)}.")


def _read(sheet: Sheet, options: Options, phase: int = 0) -> Chosen:
    table = find_table(sheet.grid, options)
    table, roles = read_export(table, options) or (table, find_roles(table, options))
    return Chosen(sheet, table, roles, phase, list(sheet.content[1]))


def _one_survey(file: str, sheets: list[Sheet], name: str | None, options: Options) -> list[Chosen]:
    if own := _own_workbook(file, sheets, name, options):
        return [own]
    if name:
        return [_read(find_sheet(file, sheets, name), options)]
    found, refused = [], []
    for sheet in sheets:
        size = len(sheet.grid.rows)  # a damaged or oversized sheet refuses the whole file
        try:
            found.append(_read(sheet, options))
        except SurveyError as error:
            refused.append((size, sheet, error))
    if not found and not refused:
        raise SurveyError(f"{file} has no sheets with data. Choose the file that holds the sightings.")
    best = max(found, key=_promise, default=None)
    size, _, worst = max(refused, key=lambda item: item[0], default=(0, None, None))
    # A note must not be read in place of a larger table that was refused.
    if best is None or (worst and size > best.table.height + 1 and (best.roles.guessed or not _promise(best)[2])):
        assert worst is not None
        raise worst
    if best.roles.portal and best.roles.portal.offset:
        return [one for one in found if one.roles.portal is best.roles.portal]
    others = [one.sheet.name for one in found if one is not best and not one.roles.guessed]
    others += [sheet.name for size, sheet, _ in refused if size > 10]
    if others:
        message = f"{best.table.place} was read. These hold tables too, and were not read: {quoted_list(others)}"
        best.notices.append(Notice("other_sheets", f"{message} (--sheet, --follow-up-sheet).", warning=True))
    return [best]


def _promise(one: Chosen) -> tuple[bool, bool, bool, bool, int]:
    """How much a table looks like the survey itself, rather than notes or a list of species."""
    roles = one.roles
    repeats = len(roles.species.values) < one.table.height
    sightings = bool(roles.counts or roles.date or repeats)
    return (
        not one.sheet.hidden,
        not roles.guessed,
        sightings,
        roles.phase is not None,
        one.table.height * max(len(roles.counts), 1),
    )


def _own_workbook(file: str, sheets: list[Sheet], name: str | None, options: Options) -> Chosen | None:
    """A field workbook or an exported report, which is read with no guessing."""
    about = next((sheet.grid for sheet in sheets if sheet.name == formats.ABOUT_SHEET), None)
    facts = {row[0]: row[1] for row in map(about.row, range(min(len(about.rows), 60))) if len(row) > 1} if about else {}
    data_sheet = {formats.FIELD_WORKBOOK: formats.LOG_SHEET, formats.REPORT_WORKBOOK: formats.SPECIES_SHEET}.get(
        facts.get(formats.KIND, "")
    )
    if data_sheet is None or name not in (None, data_sheet):
        return None
    if facts.get(formats.VERSION) != str(formats.FORMAT_VERSION):
        raise SurveyError(f"{file} was made by a newer survey-app. Update the app to open it.")
    sheet, is_report = find_sheet(file, sheets, data_sheet), data_sheet == formats.SPECIES_SHEET
    if len(sheet.grid.rows) < 2:
        raise SurveyError(f"{sheet.grid.place} has no sightings yet. Fill it in, and save it.")
    table = Table(sheet.grid.part(slice(1, None)), [sheet.grid.row(0)], [int(sheet.grid.rows[0])], verbatim=True)
    if is_report:
        fixed = Options(
            species=formats.SPECIES,
            first_column=(formats.R,),
            follow_up_column=(formats.S,),
            sample_column=(formats.R, formats.S),
        )
    else:
        fixed = Options(layout="log", species=formats.SPECIES, count=formats.COUNT, phase=formats.PHASE)
    return Chosen(
        sheet,
        table,
        find_roles(table, fixed),
        is_report=is_report,
        ran_on=facts.get(formats.BY_THE_RULE) == "no",
        counted=facts.get(formats.COUNTED) != "no",
        first_in_order=facts.get(formats.ORDERED) != "no",
    )
