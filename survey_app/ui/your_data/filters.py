"""Filters by site, by any other category and by date."""

import datetime as dt
from functools import partial

import streamlit as st

from survey_app.reading.interactive.preview import Preview
from survey_app.ui import elements
from survey_app.ui.controls import LABELS
from survey_app.ui.session.state import Session, bind, bind_option

# Streamlit would offer only ten years on either side of today.
_EARLIEST, _LATEST = dt.date(1700, 1, 1), dt.date(2100, 1, 1)


def show(session: Session, preview: Preview) -> None:
    categories = preview.categories()
    kept: dict[str, list[str]] = {}
    for text in session.options.where:
        name, _, value = text.partition("=")
        kept.setdefault(name, []).append(value)

    def keep(name: str, values: list[str]) -> None:
        filters = kept | {name: values}
        session.choose(where=tuple(f"{column}={value}" for column in filters for value in filters[column]))

    def filter_by(names: list[str]) -> None:
        session.memory["filters"] = names
        session.choose(where=tuple(text for text in session.options.where if text.partition("=")[0] in names))

    usual = categories[:1] if preview.roles and preview.roles.site else []
    names = [name for name in dict.fromkeys([*session.memory.get("filters", usual), *kept]) if name in categories]
    columns, since, until = st.columns([2, 1, 1])
    columns.multiselect(LABELS["where"], categories, placeholder="Choose a column", **bind("filters", names, filter_by))
    if preview.roles and preview.roles.date:
        for place, name in ((since, "from_date"), (until, "to_date")):
            place.date_input(
                LABELS[name],
                None,
                _EARLIEST,
                _LATEST,
                format="YYYY-MM-DD",
                **bind_option(session, name),
            )
    for name in names:
        chosen = kept.get(name, [])
        binding = bind(f"keep-{name}", chosen, partial(keep, name))
        st.multiselect(
            elements.plain(f"Keep only these of {name}"),
            list(dict.fromkeys(preview.values(name) + chosen)),
            placeholder="All",
            **binding,
        )
