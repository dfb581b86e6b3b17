"""What else differs between a study's sample units, and could pass for a difference between its groups."""

import numpy as np
import pandas as pd

from survey_app.estimators.seasons import months_of
from survey_app.model.survey import Floats, Ints
from survey_app.reading.apply.years import stages_in_order
from survey_app.reading.guess.replicates import NUMBER_OR_LETTER, SMALL_PLACES
from survey_app.reading.words.header_meanings import (
    is_time_of_year,
    meaning_of,
    names_methods,
    names_observers,
)
from survey_app.reading.words.role_words import Role, tokens
from survey_app.reading.words.unit_words import noun_of
from survey_app.report.groups.study import Study

TIME_OF_YEAR = "the time of year"
# Observers who are nearly as many as the sites vary as the sites do, and need no term. So do more than the most.
_MANY_VALUES, _MOST_VALUES = 6, 100


def _attributes(study: Study, rows: pd.DataFrame) -> dict[str, pd.Series]:
    """The design's columns that make neither the groups nor the replicates, by their headers."""
    if study.design is None:
        return {}
    taken = {study.design.column(name) for name in (*study.options.grouping, study.sites.column if study.sites else "")}
    columns = {name: values for name, values in study.design.attributes.items() if name not in taken}
    return {study.design.header(name): values.iloc[rows["id"]] for name, values in columns.items()}


def other_causes(study: Study, rows: pd.DataFrame, seasons_differ: bool) -> dict[str, Ints]:
    """Each row's observer, method and season, as numbers, in those columns that vary."""
    causes = {}
    cells = rows.groupby(["group", "site"]).ngroups
    # A second column of the kind that makes the groups, such as Gear beside Method, only describes them.
    kinds = [kind for kind in (names_observers, names_methods) if not any(map(kind, study.options.grouping))]
    for header, values in _attributes(study, rows).items():
        # Traps that have names, and not numbers, are kinds of trap.
        are_traps = noun_of(header) in ("trap", "net") and values.str.fullmatch(r"\D{3,}").all()
        if not (are_traps or any(kind(header) for kind in kinds) or _are_seasons(study, header, values)):
            continue
        codes, distinct = pd.factorize(values.str.casefold())
        if 1 < len(distinct) <= min(max(cells / 2, _MANY_VALUES - 1), _MOST_VALUES):
            causes[header] = codes
    if seasons_differ and not any(map(is_time_of_year, causes)):
        half_way = rows["days"].to_numpy().astype("timedelta64[D]") // 2
        causes[TIME_OF_YEAR] = months_of(rows["date"].to_numpy() + half_way)
    return causes


def _are_seasons(study: Study, header: str, values: pd.Series) -> bool:
    """Whether a column holds times of year that are not the groups. A field season, such as 2019, is none."""
    if not is_time_of_year(header) or any(map(is_time_of_year, study.options.grouping)):
        return False
    are_numbered = meaning_of(header) is Role.SEASON and values.str.contains(r"\d").any()
    return not (study.time_column and (are_numbered or stages_in_order(values.unique())))


def blocks(study: Study, rows: pd.DataFrame) -> dict[str, Ints]:
    """Each row's place in the columns of larger places, which may hold several groups. The smallest come first."""
    found = {}
    for header, values in _attributes(study, rows).items():
        noun = "block" if "pair" in tokens(header) else noun_of(header)
        is_place = meaning_of(header) in (Role.SITE, Role.REGION) and noun not in SMALL_PLACES
        # Places that are only numbered may start again in each group, but blocks do not.
        if noun == "block" or (is_place and not values.str.fullmatch(NUMBER_OR_LETTER).all()):
            codes = pd.factorize(values)[0]
            if codes.any() and pd.Series(codes).groupby(rows["site"].to_numpy()).nunique().max() == 1:
                found[header] = codes
    return dict(sorted(found.items(), key=lambda pair: -pair[1].max()))


def shares(values: Ints, part: Ints, effort: Floats) -> Floats:
    """Parts × values: the share of each part's effort, such as a site's or a group's, that had each value."""
    table = np.zeros((part.max() + 1, values.max() + 1))
    np.add.at(table, (part, values), effort)
    return table / table.sum(1, keepdims=True)
