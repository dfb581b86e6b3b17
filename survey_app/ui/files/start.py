"""The start page: upload a file, type a tally, open an example, or plan a survey."""

import streamlit as st

from survey_app.reading.cells.sources import Source
from survey_app.resources import DATA
from survey_app.ui import elements
from survey_app.ui.files import file_parts, typed_tally
from survey_app.ui.kept import kept_view
from survey_app.ui.session import state
from survey_app.ui.tabs import plan

EXAMPLES = {
    "Woodland birds": ("simulated_bird_tally.csv", "A small, complete tally."),
    "Butterfly transect": ("simulated_butterfly_log.csv", "A log in order, for you to split."),
    "Moth trap": ("simulated_unfinished_moths.csv", "A follow-up that is not finished."),
    "Wetland visits": ("simulated_wetland_visits.csv", "Weekly counts of birds in flocks."),
    "Meadow plots": ("simulated_meadow_plots.csv", "Plants present in three habitats."),
    "Barro Colorado trees": ("simulated_barro_colorado_draw.csv", "From a real forest of 225 species."),
}


def show() -> None:
    st.title("How many species are there?", anchor=False)
    st.markdown("Estimate species richness, and what more effort would find, from the spreadsheet you already have.")
    st.html(elements.ASSETS / "phases.html")
    contents = {"Upload a survey": _upload, typed_tally.TAB: typed_tally.show, "Plan a survey": plan.show_simulator}
    elements.tabs("start", contents)


def _upload() -> None:
    def take(uploads: list[Source]) -> None:
        state.begin(file_parts.new_session(uploads))

    label = "A tally, a log of sightings or a matrix: one file, or one for each day or site"
    about = (
        "Excel, OpenDocument, CSV or a zip, or an export from eBird, iNaturalist, GBIF, a camera trap or BirdNET. "
        "A .survey file opens with its choices. To restore a report on other files, add its saved choices."
    )
    elements.uploader(label, "upload", take, accept_multiple_files=True, help=about)
    kept_view.show_recent()
    st.markdown("**Or open a simulated example**")
    for column, (name, (file, about)) in zip(st.columns(len(EXAMPLES)), EXAMPLES.items(), strict=True):
        with column.container(gap="xsmall"):
            st.button(name, on_click=_open_example, args=(file, about), width="stretch")
            st.caption(about, text_alignment="center")
    with st.container(horizontal=True, vertical_alignment="center"):
        elements.save("Field workbook", (DATA / "field_workbook.xlsx").read_bytes, "field_workbook.xlsx")
        st.caption("No data yet? This template logs sightings offline, and tells you when the follow-up is complete.")


def _open_example(file: str, about: str) -> None:
    state.begin(state.Session([Source.from_path(DATA / file)], f"Simulated data. {about}"))
