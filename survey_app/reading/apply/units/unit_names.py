"""A table's sample units as a design: the word for one, and each one's label and attributes."""

import numpy as np
import pandas as pd

from survey_app.model.design import SITE, Design, unit_table
from survey_app.model.numbering import distinct
from survey_app.model.survey import Ints
from survey_app.phrases import quoted
from survey_app.reading.apply.records.categories import labels_at
from survey_app.reading.apply.records.ledger import Entries
from survey_app.reading.apply.units.sampling import EACH_COLUMN, EACH_DAY, EACH_ROW, Sampling, with_one_spelling
from survey_app.reading.cells.cell_dates import PERIOD_TYPES, Days
from survey_app.reading.tables.table import Field
from survey_app.reading.words.unit_words import ANY_UNIT, noun_of, period_of

# Enough for any design, so that a table of thousands of traits costs no more than a wide one.
_MOST_ATTRIBUTES = 80
_ENTRIES_TRIED = 2_000


def describe(sampling: Sampling) -> Design | None:
    entries, keys, units, roles = sampling.entries, sampling.keys, sampling.unit_of_entry, sampling.entries.roles
    if not keys:
        return sampling.stored.design if sampling.stored else None
    for key in keys:
        if key.as_typed and key.as_typed is not key.source:
            what = f"places in {quoted(key.name)} were matched for case and spacing"
            entries.mention(key.of_entry != entries.of(key.as_typed), "spellings", what, key.as_typed)
    first_entry = np.zeros(units.max(initial=-1) + 1, dtype=np.int64)
    first_entry[units[::-1]] = np.arange(len(units))[::-1]
    noun, labels = _noun_and_labels(sampling, first_entry)
    about = " and ".join(key.about for key in keys)
    if len(keys) > 1:
        about = f"combination of {about}"
    site = entries.site
    is_headed = site and not site.across and (site.line or roles.site_table) and SITE not in entries.table.labels
    table = unit_table(labels, _attributes(entries, units, first_entry))
    return Design(table, noun, about, sampling.columns, site.name if site and is_headed else "")


def _noun_and_labels(sampling: Sampling, first_entry: Ints) -> tuple[str, pd.Series]:
    """A label names whatever differs among the units, such as their site and their day."""
    entries, keys, roles = sampling.entries, sampling.keys, sampling.entries.roles
    names = {key.name for key in keys}
    portal = None if roles.site_table and roles.site_table.lists_deployments else roles.portal
    is_export = portal is not None and len(keys) == 1
    sources = {key.source.name: key.source for key in keys if key.source}
    if EACH_ROW in names and roles.visit:
        sources[roles.visit.name] = roles.visit
    days = period = None
    if roles.date and (is_export or names & {EACH_DAY, EACH_ROW, EACH_COLUMN}):
        nights = [key.of_entry.view("datetime64[D]") for key in keys if key.about == "night"]
        days = (nights[0] if nights else entries.days)[first_entry]
        period = period_of(days, entries.seconds, roles.date.name)
        # A label gives its date only once.
        sources = {name: source for name, source in sources.items() if source.values != roles.date.values}
    codes = [(source, entries.of(source)[first_entry]) for source in sources.values()]
    varying = [(source, index) for source, index in codes if len(index) and np.ptp(index) > 0]
    noun = _noun(varying, days, period, len(first_entry))
    if portal and portal.unit_noun and varying and (is_export or not period):
        noun = portal.unit_noun
    parts = [labels_at(source, index) for source, index in varying or codes[:1]]
    if days is not None and (period or not parts):
        parts.append(date_labels(days, period))
    labels, *later_parts = parts or [pd.Series(noun, range(len(first_entry)), dtype="str")]
    for later in later_parts:
        labels = labels + ", " + later
    return noun, labels


def _noun(varying: list[tuple[Field, Ints]], days: Days | None, period: str | None, size: int) -> str:
    """The word for one unit, from the fields that vary among the units and from the period that their dates count."""
    if not varying:
        return period if period and days is not None and len(np.unique(days)) == size else ANY_UNIT
    source, index = varying[-1]
    if period:
        if noun_of(source.name) == "checklist":
            return "checklist"
        return "visit" if period in ("day", "night") else ANY_UNIT
    if distinct(*(index for _, index in varying)) < size:
        return ANY_UNIT  # several to a site
    noun = noun_of(source.name if source.line and not source.across else "", source.values[int(index[0])].as_py())
    return "visit" if len(varying) > 1 and noun in ("day", "week") else noun  # 10 plots on 3 days are not 30 days


def date_labels(days: Days, period: str | None = None) -> pd.Series:
    """Each day, or its year or month."""
    periods = days.astype(PERIOD_TYPES.get(period or "", "datetime64[D]"))
    positions, distinct = pd.factorize(periods.astype(np.int64))
    texts = [str(day).replace("NaT", "undated") for day in distinct.astype(periods.dtype)]
    return pd.Series(pd.array(texts, "str")[positions])


def _attributes(entries: Entries, units: Ints, first_entry: Ints) -> dict[str, pd.Series]:
    """Each unit's text in each field that is constant within every unit."""
    table, roles = entries.table, entries.roles
    free = list(entries.chosen.columns_beside(roles.species, roles.site, roles.date))
    # The first entries rule most columns out, which is cheaper than reading them whole.
    tried = np.flatnonzero(~entries.gone[:_ENTRIES_TRIED])
    rows = entries.row[np.stack([tried, first_entry[units[tried]]])]
    fields = {}
    for column in free[:_MOST_ATTRIBUTES]:
        (texts, first_texts), _ = table.body.distinct(table.body.codes[rows, column])
        if np.array_equal(texts, first_texts):
            fields[table.labels[column]] = table.column(column)
    fields |= {source.name: source for source in roles.attributes}
    if entries.site:  # where the sites go by another column than one headed Site, each keeps its own header
        name = entries.site.name if SITE in fields else SITE
        fields = {name: with_one_spelling(entries, entries.site), **fields}
    found = {}
    for name, source in fields.items():
        index = entries.of(source)
        if (index == index[first_entry][units])[~entries.gone].all():
            found[name] = labels_at(source, index[first_entry])
    return found
