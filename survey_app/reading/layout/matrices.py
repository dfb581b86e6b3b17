"""The parts of tallies and matrices that logs lack: samples described by headers or by rows, and total rows."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from survey_app.options import NO_COLUMN, Options
from survey_app.phrases import listed, quoted
from survey_app.reading.files.grid import Kind, matches
from survey_app.reading.layout.count_columns import CountColumns
from survey_app.reading.layout.roles import Roles, find_context
from survey_app.reading.layout.table import HEADERS, Field, Table
from survey_app.reading.layout.totals import LIKELY, sum_evidence
from survey_app.reading.names.spelling import is_latin, is_vague, mostly_latin
from survey_app.reading.words import DATE, NAMING, Role, is_total, phase_hint, role_of, tokens
from survey_app.survey import Mask, SurveyError

_UNITS = r"n?T|(?:(?:number|no\.?|n) ?(?:of )?)?(?:sampl(?:e|ing)[ _.]?)?units"
_ATTRIBUTES = (Role.DATE, Role.TIME, Role.SITE, Role.VISIT, Role.PHASE, Role.YEAR, Role.MONTH, Role.DAY, Role.OTHER)
# Two-word headers beside the species, which a binomial's shape alone would let in.
_COVARIATES = (
    "area|basal|canopy|soil|water|air|litter|leaf|moisture|openness|speed|wind|cloud|light|level|score|index|intensity"
    "|cover|traps?|nights|days|hours|minutes|tree|bare|ground|vegetation|habitat"
)
# The bits of evidence that make a labelled row a total: one that is no name, and one that might be a common name.
_NOT_A_NAME, _MAYBE_A_NAME = 8.0, 25.0
_ANY_MATCH = 1e-9


def samples_in_rows(table: Table, numbers: CountColumns, options: Options, guessed: bool) -> Roles:
    """The roles of a matrix whose headers are the species."""
    if table.tiers:
        rated = [(mostly_latin(tier[:400]), len(set(tier)), i) for i, tier in enumerate(table.tiers)]
        species = table.tier(max(rated)[2], HEADERS)
        if len(rated) > 1 and not max(rated)[0] and mostly_latin(table.labels[:400]):  # genus above epithet
            species = Field.of(HEADERS, table.labels, species.line, across=True)
    else:
        start = numbers.unnamed[0] if numbers.unnamed else 0
        species = Field.of("column numbers", [f"Species {c - start + 1}" for c in range(table.width)], across=True)
    roles = Roles("species-columns", species)
    find_context(table, roles, options)
    if roles.site is None and options.site is None:
        labels = [
            c for c in range(min(3, table.width)) if c not in numbers.unnamed and table.roles[c] in (None, *NAMING)
        ]
        rows = Field.of("row numbers", [f"row {number}" for number in table.body.rows])
        roles.site = table.column(labels[0]) if labels else roles.visit or roles.date or rows
    numbers.set_aside(roles, None)
    headers = species.map(str)
    latin = mostly_latin(headers[numbers.unnamed[:400]])
    roles.counts = [table.require(name) for name in options.sample_column] or _species_columns(
        table, numbers, roles, headers, options
    )
    if not roles.counts:
        raise SurveyError(
            f"{table.place} has no columns of counts under its headers. Choose another layout (--layout)."
        )
    if not options.sample_column:
        numbers.report_unused(roles, numbers.unnamed)
    if guessed and not latin:
        roles.guessed = True
        roles.doubt(
            "guessed_layout",
            f"{table.place} was read with a species in each column, such as {quoted(headers[roles.counts[0]])}, and a "
            "sample in each row. If it is the other way round, change the layout (--layout).",
        )
    if not table.tiers and options.incidence and _opens_with_units(numbers.values(roles.counts).T):
        roles.unit_sizes = table.column(roles.counts.pop(0))
    return roles


def _species_columns(
    table: Table, numbers: CountColumns, roles: Roles, headers: np.ndarray, options: Options
) -> list[int]:
    unnamed = set(numbers.unnamed)
    if mostly_latin(headers[numbers.unnamed[:400]]):
        numeric = set(numbers.numeric)

        def is_species(column: int, header: str) -> bool:
            if table.roles[column] not in (None, *NAMING) or any(
                re.fullmatch(_COVARIATES, word) for word in tokens(header)
            ):
                return False
            # A binomial's column is kept whatever it holds, so that a bad cell is refused rather than a species lost.
            shaped = bool(re.fullmatch(r"(?i)[a-zë]+[ _.]+[a-zë-]{2,}.*", header))
            return is_latin(header) or (
                column in numeric and table.roles[column] is None and (shaped or is_vague(header, False))
            )

        return [c for c, header in enumerate(headers) if is_species(c, header)]
    # Among codes such as DM and PP, PH is a species too.
    lengths = Counter(len(headers[c]) for c in unnamed if headers[c].isupper())
    usual = [length for length, count in lengths.items() if count > max(len(unnamed) / 2, 2)]
    codes = {
        c
        for c in numbers.numeric
        if c and headers[c].isupper() and len(headers[c]) in usual and table.roles[c] is Role.OTHER
    }
    totals = {c for c in numbers.numeric if table.roles[c] in (Role.TOTAL, Role.COUNT, Role.NUMBER)}
    taken = {part.line for part in (roles.site, roles.date, roles.phase) if part}
    columns = sorted(c for c in unnamed | codes | totals if table.body.columns[c] not in taken)
    kept = numbers.without_totals(numbers.without_measures(columns, options), roles, options.keep_totals)
    return [c for c in kept if c not in totals and headers[c]]


def _opens_with_units(values: np.ndarray) -> bool:
    """iNEXT's incidence frequencies start with the number of units, which no frequency can exceed."""
    values = np.nan_to_num(values)
    return len(values) > 1 and bool(
        (values[0] >= values[1:].max(0)).all() and values[0].min() > 1 and not (values % 1).any()
    )


def describe_samples(table: Table, roles: Roles, numbers: CountColumns, options: Options, nameless: bool) -> None:
    """With species in rows: each column's site, date and phase, from the headers and from rows such as "Date"."""
    label = "" if nameless else roles.species.text(0)
    # A lone T could be a species' code, so it and a blank label need the user to have asked for incidence.
    says_units = options.incidence if label in ("", "T") else bool(roles.species.matches(_UNITS)[0])
    if says_units and _opens_with_units(numbers.values(roles.counts)):
        roles.unit_sizes, roles.skipped["attribute_row"] = table.row(0, "units"), np.arange(table.height) == 0
    described = roles.species.map(_is_attribute) & table.data_rows
    roles.skipped["attribute_row"] = described | roles.skipped.get("attribute_row", False)
    if len(roles.counts) < 2:
        return
    roles.attributes = [table.row(row, roles.species.text(row)) for row in np.flatnonzero(described)[:50].tolist()]
    by_role = {role_of(attribute.name): attribute for attribute in reversed(roles.attributes)}

    tiers = [table.tier(i, HEADERS) for i in range(len(table.tiers))]
    dated = [tier for tier in tiers if tier.matches(rf"{DATE}|(19|20)\d\d")[roles.counts].all()]
    if options.date is None:
        roles.date = by_role.get(Role.DATE) or next(iter(dated), None) or roles.date
    if options.phase is None:
        roles.phase = roles.phase or by_role.get(Role.PHASE)
    if roles.site is None and options.site != NO_COLUMN and roles.layout == "species-rows":
        phased = roles.phase is not None and roles.phase.name == HEADERS
        named = [
            tier for tier in tiers if tier not in dated and not (phased and tier.map(phase_hint)[roles.counts].all())
        ]
        named = [tier for tier in named if len(set(tier.index[roles.counts])) > 1 and tier.index[roles.counts].all()]
        labels = Field.of(HEADERS, table.labels, across=True)
        roles.site = replace(by_role.get(Role.SITE) or next(iter(named), labels), name="site")


def _is_attribute(label: str) -> bool:
    if len(label) < 4 or (label.isupper() and len(label) < 5) or is_latin(label) or is_total(label):
        return False
    role, words = role_of(label), tokens(label)
    if role in (Role.DATE, Role.TIME) and len(words) > 1:  # "Visit date" and "Date of visit", but not "Date palm"
        return any(map(role_of, words[1:]))
    return role in _ATTRIBUTES


def mark_totals(table: Table, roles: Roles, numbers: CountColumns, options: Options) -> None:
    """Mark the rows that sum up others, by their label or by their values."""
    across = roles.species.across
    label = (roles.site if across and roles.site and roles.site.line else roles.date) if across else roles.species
    blank = np.ones(table.height, dtype=bool) if label is None else label.matches("")
    total = np.zeros(table.height, dtype=bool) if across else roles.species.map(_names_a_total)
    total |= _labelled_elsewhere(table, np.ones_like(blank) if across else blank)
    if roles.counts and (roles.layout != "log" or table.height <= 20_000) and not options.keep_totals:
        aside = total | ~table.data_rows | roles.skipped.get("attribute_row", False)
        need = np.where(blank, LIKELY if label else _MAYBE_A_NAME, _need(table, roles))
        lines = numbers.values(roles.counts)
        # Small subtotals, as of families, prove little one by one, but much when most such labels are sums.
        unlike = (need == _NOT_A_NAME) & ~aside
        together = False
        if unlike.sum() > 1:
            jointly = sum_evidence(lines, aside, np.where(unlike, _ANY_MATCH, need), searched=False)[unlike]
            together = bool(np.count_nonzero(jointly) > max(1, len(jointly) / 2) and jointly.sum() >= _NOT_A_NAME)
        if together:
            need[unlike] = _ANY_MATCH
        evidence = sum_evidence(lines, aside, need, searched=not together)
        total |= (evidence >= need) | (unlike & roles.species.matches("(?-i:[SNH])") if not across else False)
        doubtful = np.flatnonzero(~total & (evidence >= _NOT_A_NAME) & (need < np.inf) & (roles.layout != "log"))
        if len(doubtful) and label:
            rows = listed(f"{table.body.rows[row]} ({quoted(label.text(row))})" for row in doubtful[:5].tolist())
            message = f"row {rows} equals the sum of other rows, and was kept. If it is a total, label it Total."
            roles.doubt("possible_total", f"{table.place}: {message}")
    roles.skipped["total_row"] = total


def _names_a_total(name: str) -> bool:
    return (
        bool(
            re.search(
                r"(?i)tot|su[mb]|som|gesamt|^all|^tod|^tous|Σ|mean|aver|rich|s[hi][am][np]|riq|rijk|indiv|species|taxa|arten|soorten|esp[eè]c",
                name,
            )
        )
        and is_total(name)
        and not (name.isupper() and len(name) < 4)
    )


def _need(table: Table, roles: Roles) -> np.ndarray:
    """How much evidence each labelled row needs to be called a total. A species' name is never one."""
    if roles.layout == "log":
        return np.full(table.height, np.inf)
    if roles.species.across:
        return np.full(table.height, _MAYBE_A_NAME)
    latin = mostly_latin(roles.species.sample())
    named = roles.species.map(lambda name: is_latin(name) or (is_vague(name, False) and " " in name))
    no_name = latin & ~roles.species.matches(r"(?-i:[A-Z][a-z]*\.?[ _][a-z]+).*")
    return np.where(named, np.inf, np.where(no_name, _NOT_A_NAME, _MAYBE_A_NAME if len(roles.counts) > 2 else 1e9))


def _labelled_elsewhere(table: Table, rows: Mask) -> Mask:
    """Which of these rows start with a cell that says "total"."""
    found = np.zeros(table.height, dtype=bool)
    codes = table.body.codes[rows][:, :5]
    codes = np.where(table.body.text_kinds[codes] == Kind.TEXT, codes, 0)
    index, texts = table.body.distinct(codes)
    short = np.flatnonzero(matches(texts, ".{1,40}"))[:100_000]
    labelled = np.zeros(len(texts), dtype=bool)
    labelled[short] = [_names_a_total(text) for text in texts.take(short).to_pylist()]
    found[rows] = labelled[index].any(1)
    return found
