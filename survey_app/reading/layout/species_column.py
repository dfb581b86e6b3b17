"""Where a table's species are: in which column, or along its header."""

import re

import numpy as np

from survey_app.options import Options
from survey_app.phrases import quoted, quoted_list
from survey_app.reading.files.grid import Kind, letter
from survey_app.reading.layout.count_columns import CountColumns
from survey_app.reading.layout.roles import Roles, with_role
from survey_app.reading.layout.table import Field, Table
from survey_app.reading.names.spelling import MORPHOSPECIES, is_latin, mostly_latin
from survey_app.reading.words import DITTO, MISSING, NAMING, SAMPLE_LABEL, Role, phase_hint, phase_of, role_of
from survey_app.survey import SurveyError


def _texts(table: Table) -> list[int]:
    return np.flatnonzero(table.share(Kind.TEXT) >= 0.5)[:300].tolist()


def _is_latin_column(table: Table, column: int) -> bool:
    rows = slice(None, None, table.height // 400 + 1)
    return mostly_latin(table.body.strings(table.body.codes[rows, column]))


def find_species_column(table: Table, options: Options, numbers: CountColumns) -> int | None:
    """The column that its header or its Latin names mark as the species. A scientific name beats all others."""
    if options.species:
        return table.require(options.species)
    texts = _texts(table)
    named = [
        c
        for c in with_role(table, *NAMING, Role.EPITHET)
        if c in texts or len(numbers.unnamed) < 3 or c == 0 or table.roles[c] is Role.CODE
    ]
    latin = {c for c in texts if _is_latin_column(table, c)}
    fullest = max((table.fill[c] for c in named), default=0)

    def rank(column: int) -> tuple[bool, bool, bool, int, int]:
        role = table.roles[column]
        order = NAMING.index(role) if role in NAMING else 1
        return (
            table.fill[column] < fullest / 2,
            column not in texts,
            column not in latin,
            order,
            len(table.labels[column]),
        )

    best = min(named, key=rank, default=None)
    # Latin names outweigh a header that says nothing, or a corner cell that labels the other headers.
    unnamed = [c for c in sorted(latin) if table.roles[c] is None or (best is None and c == texts[0])]
    unnamed = [c for c in unnamed if not phase_of(table.labels[c])]
    if unnamed and (best is None or (best not in latin and table.roles[best] in NAMING[2:])):
        return unnamed[0]
    return best if best is not None else next(iter(with_role(table, Role.GENUS)), None)


def species_across(table: Table, column: int | None, numbers: CountColumns) -> bool:
    """Whether the headers are the species, given the `column` that would otherwise hold them."""
    unnamed = numbers.unnamed[:400]
    latin_headers = len(unnamed) > 1 and any(mostly_latin(tier[c] for c in unnamed) for tier in table.tiers)
    if column is None:
        if not table.tiers:
            return numbers.rows_are_ranked()
        return latin_headers or _rows_are_samples(table, [table.parts[c][-1] for c in unnamed if table.parts[c]])
    if table.roles[column] in NAMING and table.share(Kind.TEXT)[column] >= 0.5:
        # A corner cell that says "Species" may label the headers, with the samples under it.
        # Places in Spanish or Portuguese may look Latin too, but they lack these endings.
        endings = Field.of("", [table.labels[c] for c in unnamed]).matches(r".+(us|um|is|ae|ii|ns|x|ps|eo)")
        convincing = latin_headers and (endings.mean() >= 0.25 or _are_sample_labels(table.column(column)))
        return bool(convincing) and not _is_latin_column(table, column)
    return latin_headers and (table.roles[column] is not None or not _is_latin_column(table, column))


def _are_sample_labels(labels: Field) -> bool:
    return bool(labels.matches(SAMPLE_LABEL).mean() > 0.5)


def _rows_are_samples(table: Table, headers: list[str]) -> bool:
    """With no Latin and no species header, whichever side looks like sites or visits holds the samples."""
    if len(headers) < 2 or {1, 2} <= set(map(phase_hint, headers)) or _are_sample_labels(Field.of("", headers)):
        return False
    if any(role_of(text) in (Role.DATE, Role.SPECIES) for text in table.body.strings(table.body.codes[:10, 0])):
        return False
    texts = [c for c in _texts(table) if table.roles[c] is None]
    if with_role(table, Role.SITE, Role.VISIT, Role.DATE, Role.YEAR) or (table.share(Kind.DATE) > 0.5).any():
        return not texts or len(headers) > 2
    if texts:
        return _are_sample_labels(table.column(texts[0]))
    return len(headers) > table.height or (len(headers) > 5 and not table.parts[0])


def only_text_column(table: Table, numbers: CountColumns) -> int | None:
    """With no telling header: the one column of text, or None for a table of numbers alone."""
    texts = _texts(table)
    if empty := [name for c, name in enumerate(table.labels) if table.roles[c] in NAMING[:3] and not table.fill[c]]:
        raise SurveyError(
            f"{table.place}: {quoted(empty[0])} is empty. Fill in the names, or choose their column (--species)."
        )
    if len(texts) > 1 and all(phase_of(table.labels[c]) for c in texts):
        first = letter(int(table.body.columns[texts[0]]))
        raise SurveyError(
            f"{table.place} has 2 tables side by side, {quoted_list(table.labels[c] for c in texts)}. Put each phase "
            "on its own sheet, or stack the names with a Phase column beside them, or read one (--cells "
            f"{first}:{first})."
        )
    unknown = [c for c in texts if table.roles[c] is None or (c == 0 and len(numbers.unnamed) > 1)]
    unknown = (
        [c for c in unknown if not table.column(c).map(phase_hint)[table.data_rows].all()]
        if table.height < 10**5
        else unknown
    )
    if len(unknown) == 1:
        return unknown[0]
    if (
        not texts
        and len(numbers.numeric) == table.width
        and (numbers.unnamed or with_role(table, Role.COUNT, Role.NUMBER))
    ):
        return None
    candidates = quoted_list([table.labels[c] for c in unknown or texts or range(table.width)], 12)
    raise SurveyError(
        f"{table.place}: no column can be told to hold the species. The candidates are {candidates}. Choose one "
        "(--species), or the header row (--header-row) or the layout (--layout)."
    )


def point_out_rivals(table: Table, column: int, roles: Roles) -> None:
    """Say so where another column could as well be the species, as with a host plant and its visitor."""
    role = table.roles[column]
    alike = NAMING if role is None else [Role.SPECIES] * (role is Role.SPECIES and " " in table.labels[column])
    if rivals := [table.labels[c] for c in with_role(table, *alike) if c != column]:
        message = f"the species were taken from {quoted(table.labels[column])}, not {quoted_list(rivals)}"
        roles.doubt("guessed_species", f"{table.place}: {message} (--species).")


def join_genus(genus: str, epithet: str) -> str:
    genus, epithet = ("" if re.fullmatch(f"(?i){MISSING}", part) else part for part in (genus, epithet))
    return epithet if epithet.casefold().startswith(f"{genus.casefold()} ") else f"{genus} {epithet}".strip()


def with_genus(table: Table, column: int) -> Field:
    """A column of epithets, joined with the genus column."""
    names, genera = table.column(column), [c for c in with_role(table, Role.GENUS) if c != column]
    if np.mean([bool(re.fullmatch(MORPHOSPECIES, name)) for name in names.sample()] or [False]) > 0.5:
        genera += table.keyed(["family", "familia", "famille", "familie", "order"])  # each family has its own sp. 1
    if not genera or table.roles[column] not in (Role.SPECIES, Role.EPITHET):
        return names
    sample = names.sample()
    if (
        sum(is_latin(name) or (bool(re.search(r"\d", name)) and "sp" not in name.casefold()) for name in sample)
        > len(sample) / 2
    ):
        return names
    if (
        table.roles[column] is Role.SPECIES
        and sum(" " in name and name[0].isupper() for name in sample) > len(sample) / 3
    ):
        return names
    genus, names = (part.filled_down(part.matches(DITTO)) for part in (table.column(genera[0]), names))
    joined = genus.combined(names, join_genus)
    return Field(f"{genus.name} + {names.name}", joined.index, joined.values, names.line)
