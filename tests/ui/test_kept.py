"""Whatever befalls one save, one tab or one file, no other work is lost."""

import errno
import json
import os
import stat
import subprocess
import sys

import pytest

from survey_app.options import Options, Saved
from survey_app.ui.files.file_parts import add, remove
from survey_app.ui.files.typed_tally import TYPED, can_edit
from survey_app.ui.kept import folder, keeping, owner
from survey_app.ui.session.state import Session
from tests.helpers import COUNTS, FIRST, FOLLOW_UP, LOG, M4, TALLY, A, D, counts, source, text
from tests.ui.test_page import labelled, page, words


@pytest.fixture(autouse=True)
def the_owner(monkeypatch, tmp_path):
    monkeypatch.setenv("SURVEY_APP_DATA", str(tmp_path / "kept"))
    monkeypatch.setattr(owner, "is_here", lambda: True)


def kept(content=LOG, name="log.csv", **options):
    session = Session([source(content, name)], options=Options(**options))
    keeping.keep(session)
    return session


def choose(session, **choices):
    session.choose(**choices)
    keeping.keep(session)


def seeds():
    return sorted(keeping.reopen(entry.path).options.seed for entry in folder.entries())


def full_disk(descriptor):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_reopened_survey_takes_another_day_as_the_first_would_have():
    days = [source([["Species"], *zip(day)], f"day{i}.csv") for i, day in enumerate((FIRST, [A, D], FOLLOW_UP[2:]), 1)]
    session = Session(days[:2])
    session.report()
    keeping.keep(session)
    again = keeping.reopen(session.kept.path)
    assert again.options == Options()  # the reader's guesses have not become choices
    add(again, days[2:])
    assert again.report().whole.estimates.m4 == pytest.approx(M4, rel=1e-12)


def test_a_kept_survey_holds_the_recipe_that_it_was_read_by():
    session = kept([["Species", "Count"], [A, 3], [D, 2]], skip_row="3")
    session.report()
    keeping.keep(session)
    (table,) = json.loads(folder.load(session.kept.path).choices.data)["recipe"]["tables"]
    assert (table["species"], table["counts"]) == ("Species", ["Count"])
    assert counts(keeping.reopen(session.kept.path).report().whole.survey) == {A: (3, 0)}


def test_choices_are_kept_while_the_survey_cannot_be_read():
    rows = [["Species", "Count"], [A, "l2"], [D, "3o"], *([name, 1] for name in FIRST)]
    session = kept(rows, set_cell="B2=12", rename=(("Not here yet", A),), tidy_names=False)
    assert session.report_if_any() is None
    assert keeping.reopen(session.kept.path).options == session.options


def test_a_saved_choice_that_does_not_fit_still_waits():
    session = kept(saved=(Saved("skip_row", "3", (("A3:B3", "Another row"),)),))
    again = keeping.reopen(session.kept.path)
    assert [choice.value for choice in again.options.saved] == ["3"]
    assert counts(again.report().whole.survey) == COUNTS


def test_opening_a_survey_writes_nothing():
    session = kept(first=4)
    again = keeping.reopen(session.kept.path)
    again.report()
    keeping.keep(again)
    assert folder.stamp(session.kept.path) == session.kept.stamp


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_only_the_user_can_read_them():
    path = kept().kept.path
    assert [stat.S_IMODE(place.stat().st_mode) for place in (path, path.parent)] == [0o600, 0o700]


def test_two_tabs_keep_a_version_each():
    one = kept()
    other = keeping.reopen(one.kept.path)
    choose(one, seed=1)
    assert folder.stamp(other.kept.path) != other.kept.stamp
    choose(other, seed=2)
    assert (seeds(), one.kept.is_copy, other.kept.is_copy) == ([1, 2], False, True)
    choose(other, seed=3)
    choose(one, seed=4)
    assert seeds() == [3, 4]


def test_a_duplicated_tab_does_not_write_over_its_original():
    one = kept()
    choose(one, seed=1)
    other = one.without_results()
    choose(one, seed=2)
    other.undo()
    keeping.keep(other)
    assert seeds() == [0, 2]


def test_an_open_tab_does_not_bring_back_a_deleted_survey():
    session = kept()
    folder.delete(session.kept.path)
    keeping.keep(session)
    assert list(folder.location().iterdir()) == []


def test_a_full_disk_leaves_the_last_save_and_is_told(monkeypatch):
    app = page(LOG)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        app.session_state["session"].choose(seed=1)
        assert "No space left on device" in words(app.run())
        assert labelled(app.button, "Forget this survey")
    assert (seeds(), len(list(folder.location().iterdir()))) == ([0], 1)
    assert "No space" not in words(app.run())
    assert seeds() == [1]


KILLED_WHILE_SAVING = """
import os, pathlib, sys
from survey_app.ui.kept import folder

class Dying:
    def write(self, output):
        output.write(b"PK")
        output.flush()
        os._exit(9)

path = pathlib.Path(sys.argv[1])
folder.save(Dying(), path, folder.stamp(path))
"""


def test_a_kill_during_a_save_leaves_the_last_and_deleting_leaves_nothing():
    path = kept(seed=1).kept.path
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_SAVING, path]).returncode == 9
    folder.delete_abandoned_saves()  # it is too new, and might be another app's
    assert (seeds(), len(list(path.parent.iterdir()))) == ([1], 2)
    folder.delete(path)
    assert list(path.parent.iterdir()) == []


def test_an_old_unfinished_save_is_swept_away():
    path = kept().kept.path
    unfinished = path.with_name(f"{path.name}.0a1b.part")
    unfinished.touch()
    for old in (path, unfinished):
        os.utime(old, (0, 0))
    folder.delete_abandoned_saves()
    assert list(path.parent.iterdir()) == [path]


def test_a_damaged_survey_is_listed_and_the_others_open():
    kept(name="whole.csv")
    damaged = kept().kept.path
    damaged.write_bytes(damaged.read_bytes()[:100])
    app = page()
    assert f"{damaged.name} is damaged" in words(app)
    app.button(f"open-{damaged.name}").click().run()
    assert len(app.error) == 1
    labelled(app.button, r"whole\.csv").click().run()
    assert counts(app.session_state["session"].report().whole.survey) == COUNTS


def test_an_example_is_kept_only_with_a_file_of_the_users():
    session = Session([source(LOG, "example.csv")], "Simulated data.")
    choose(session, seed=1)
    assert folder.entries() == []
    add(session, [source([["Species"], [A], [D]], "mine.csv")])
    keeping.keep(session)
    assert [entry.title for entry in folder.entries()] == ["example.csv and mine.csv"]
    remove(session, "example.csv")
    keeping.keep(session)
    assert [entry.title for entry in folder.entries()] == ["mine.csv"]


def test_editing_a_tally_keeps_its_survey_and_its_choices():
    app = page()
    app.session_state["session"] = kept(text(TALLY).replace(b"\r", b""), TYPED, seed=5, skip_row="5")
    labelled(app.run().button, "Edit the tally").click().run()
    assert app.session_state["session"].is_being_typed
    labelled(app.button, "Estimate richness").click().run()
    assert seeds() == [5]
    assert D not in app.session_state["session"].report().whole.survey.names


@pytest.mark.parametrize("content", [b"\xff\xfe", b"", b"Species,First sample,Follow-up,Site\nWren,1,2,Wood\n"])
def test_an_upload_with_the_tallys_name_is_not_offered_for_editing(content):
    assert not can_edit(Session([source(content, TYPED)]))
