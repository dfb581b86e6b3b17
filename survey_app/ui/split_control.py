"""Where a file with no phases of its own is split."""

from functools import partial

import streamlit as st

from survey_app.estimators.sweep import STARTING_RULE
from survey_app.ui.controls import LABELS
from survey_app.ui.state import BY_DATE, BY_SIZE, Session, bound


def show(session: Session) -> None:
    if (split := session.split) is None:
        return
    store = {name: partial(session.wanted.__setitem__, name) for name in ("mode", "n", "day")}
    mode, middle, box = st.columns([2, 6, 1.4], gap="medium")
    mode.selectbox(
        LABELS["first"],
        split.modes,
        help="The file names no phases, so you choose the split.",
        **bound("mode", split.mode, store["mode"]),
    )
    if split.mode == BY_SIZE:
        if len(steps := _steps(split.sightings - 1, split.n)) > 1:
            label = f"n starts at {STARTING_RULE}. Set it to the size that you planned."
            middle.select_slider(label, steps, format_func="{:,}".format, **bound("n-slider", split.n, store["n"]))
        box.number_input("n", 1, split.sightings - 1, **bound("n", split.n, store["n"]))
    elif split.mode == BY_DATE and split.days:
        day = bound("day", split.day, store["day"])
        middle.date_input("The follow-up starts on", None, *split.days, format="YYYY-MM-DD", width=220, **day)


def _steps(most: int, n: int) -> list[int]:
    """Every size up to 100 and round ones beyond, so that a small n is within reach in a long log."""
    rounded = {step * 10**power for power in range(1, 12) for step in range(10, 100)}
    return sorted(step for step in {*range(1, 100), *rounded, n, most} if step <= most)
