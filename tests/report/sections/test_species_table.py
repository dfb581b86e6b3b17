"""The table of species by group, site or phase."""

import io
import json
import zipfile

import pytest

from survey_app import SurveyError
from survey_app.report.sections.contributions import species_panel
from survey_app.report.sections.paper.write_up import write_up
from survey_app.report.sections.planning import pending_panels
from survey_app.report.sections.species_table import MOST_COLUMNS_IN_A_FILE, species_table_panel
from survey_app.report.writers.exports import EXPORTS
from tests.helpers import TALLY, A, B, C, D, report, values_of, xlsx

LOG = [
    ["Site", "Date", "Species", "Count"],
    ["Plot 10", "2024-05-01", A, 23],
    ["Plot 10", "2024-05-01", B, 2],
    ["Plot 10", "2023-05-02", A, 4],
    ["Plot 2", "2024-05-03", C, 5],
    ["Plot 2", "2024-05-03", A, 1],
    ["Plot 2", "2024-05-03", C, 6],
]


def counts(*contents, **options):
    return species_table_panel(report(*contents, species_column="total", **options))


def rows(panel):
    return [list(panel.table.columns), *panel.table.to_numpy().tolist()]


def test_sites_are_in_natural_order_with_real_counts_and_their_effort():
    panel = counts(LOG)
    assert rows(panel) == [
        ["Species", "Plot 2", "Plot 10", "Total"],
        [A, 1, 27, 28],
        [B, 0, 2, 2],
        [C, 11, 0, 11],
        ["Total", 12, 29, 41],
        ["Number of species", 2, 2, 3],
        ["Number of visits", 1, 2, 3],
    ]
    assert (panel.key, panel.title, panel.total_rows) == ("species-table", "Species by site", 3)
    assert "different numbers of visits" in panel.note


def test_a_split_by_units_leaves_the_counts_as_they_are():
    assert rows(species_table_panel(report(LOG, first_units=1))) == rows(species_table_panel(report(LOG)))


def test_groups_come_before_sites():
    panel = counts(LOG, by="year")
    assert panel.title == "Species by year"
    assert rows(panel)[:4] == [["Species", "2023", "2024", "Total"], [A, 4, 24, 28], [B, 0, 2, 2], [C, 0, 11, 11]]


def test_presence_counts_units_and_says_so():
    panel = counts(LOG, incidence=True)
    assert rows(panel)[1:4] == [[A, 1, 2, 3], [B, 0, 1, 1], [C, 1, 0, 1]]
    assert "how many visits hold each species" in panel.note


def test_with_no_sites_it_gives_the_phases_or_only_the_totals():
    assert rows(counts(TALLY))[:2] == [
        ["Species", "First sample", "Follow-up", "Total"],
        [D, 0, 2, 2],
    ]
    panel = species_table_panel(report([["Species", "Count"], [B, 2], [A, 7]]))
    assert rows(panel) == [["Species", "Total"], [A, 7], [B, 2], ["Total", 9], ["Number of species", 2]]


def test_the_last_rows_are_not_set_in_italics():
    made = report(LOG)
    assert list(filter(made.whole.is_scientific, species_table_panel(made).table["Species"])) == [A, B, C]


@pytest.mark.parametrize("name", ["Species", "Family", "Note"])
def test_a_site_may_share_the_name_of_a_column(name):
    log = [[name if cell == "Plot 2" else cell for cell in row] for row in LOG]
    table = species_table_panel(report(log)).table
    assert list(table[f"{name} (site)"][:3]) == [1, 0, 11]
    assert list(table["Species"][:3]) == [A, B, C]


def test_a_site_called_total_is_not_the_total():
    log = [["Total" if cell == "Plot 2" else cell for cell in row] for row in LOG]
    table = species_table_panel(report(log, keep_row=["5", "6", "7"])).table
    assert list(table["Total (site)"][:3]) == [1, 0, 11]
    assert list(table["Total"][:3]) == [28, 2, 11]


def test_very_many_sites_get_a_column_each_only_in_files():
    log = [["Site", "Species", "Count"], *([f"Pond {i}", A, 2] for i in range(50)), ["Pond 7", B, 3]]
    panel = species_table_panel(report(log))
    assert rows(panel)[:3] == [["Species", "Total", "Peak count", "Sites present"], [A, 100, 2, 50], [B, 3, 3, 1]]
    assert "would make 50, too many" in counts(log, species_by="site").note
    assert species_table_panel(report(log), MOST_COLUMNS_IN_A_FILE).table.shape == (4, 54)


def test_names_and_families_come_from_a_table_of_species():
    codes = {A: "GT", B: "NH", C: "BB"}
    species = [
        ["Code", "Common name", "Scientific name", "Family"],
        ["BB", "Blackbird", C, "Turdidae"],
        ["NH", "Nuthatch", B, ""],
        ["GT", "Great Tit", A, "Paridae"],
        ["BZ", "Buzzard", D, "Accipitridae"],
    ]
    log = [[codes.get(cell, cell) for cell in row] for row in LOG]
    panel = species_table_panel(report(xlsx(Log=log, Names=species)))
    assert [row[:4] for row in rows(panel)[:5]] == [
        ["Species", "Common name", "Code", "Family"],
        [A, "Great Tit", "GT", "Paridae"],
        [C, "Blackbird", "BB", "Turdidae"],
        [B, "Nuthatch", "NH", ""],
        ["Total", "", "", ""],
    ]


def test_a_family_column_of_the_survey_counts_unless_it_varies_within_species():
    families = {A: "Paridae", B: "Sittidae", C: "Turdidae"}
    with_families = [[*LOG[0], "Family"], *([*row, families[row[2]]] for row in LOG[1:])]
    assert list(species_table_panel(report(with_families)).table["Family"][:3]) == list(families.values())
    with_broods = [[*LOG[0], "Family"], *([*row, f"Brood {i}"] for i, row in enumerate(LOG[1:]))]
    assert "Family" not in species_table_panel(report(with_broods)).table


def test_where_r_counts_units_the_lists_give_the_real_count_too():
    result = report(LOG, first_units=2).whole
    panel = species_panel(result)
    assert panel.table.set_index("Species").loc[A, ["Total count", "First sample (r)"]].tolist() == [28, 2]
    assert "r is the number of visits that hold a species" in panel.note
    pending = pending_panels(result)[0].table.set_index("Species")
    assert pending.loc[B, ["Total count", "Visits with it in the first sample"]].tolist() == [2, 1]
    assert "Total count" not in species_panel(report(LOG).whole).table


@pytest.mark.parametrize("options", [{}, {"by": "Site"}], ids=["by site", "grouped"])
def test_the_exports_hold_the_table(options):
    made = report(LOG, species_column="total", **options)
    written = {name: EXPORTS[name].write(made) for name in ("csv", "xlsx", "json", "html", "text")}
    with zipfile.ZipFile(io.BytesIO(written["csv"])) as archive:
        assert f"{A},1,27,28" in archive.read("species-table.csv").decode()
    assert (A, 1, 27, 28) in values_of(written["xlsx"])["Species table"].values
    content = json.loads(written["json"])["species_table"]
    assert content["species"][0] == {"Species": A, "Plot 2": 1, "Plot 10": 27, "Total": 28}
    assert content["totals"][0] == {"Species": "Total", "Plot 2": 12, "Plot 10": 29, "Total": 41}
    assert b"Number of species" in written["html"]
    assert [*A.split(), "1", "27", "28"] in [line.split() for line in written["text"].decode().splitlines()]


def test_the_samples_of_a_matrix_are_not_called_sites():
    matrix = [["Species", "Quadrat 1", "Quadrat 2", "Quadrat 3"], [A, 4, 0, 1], [B, 2, 3, 0], [C, 0, 5, 1]]
    assert species_table_panel(report(matrix)).title == "Species by quadrat"


def test_a_matrix_of_dates_has_its_days_in_order():
    matrix = [["Date", A, B, C], ["11/21/1981", 4, 0, 1], ["3/18/1980", 2, 3, 0], ["3/28/1981", 0, 5, 1]]
    panel = counts(matrix)
    assert panel.title == "Species by day"
    assert rows(panel)[:2] == [["Species", "1980-03-18", "1981-03-28", "1981-11-21", "Total"], [A, 2, 0, 4, 6]]


def test_the_usual_columns_are_a_consultants():
    assert rows(species_table_panel(report(LOG, species_by="none")))[:4] == [
        ["Species", "Total", "Peak count", "Visits present", "Sites present", "First date", "Last date"],
        [A, 28, 23, 3, 2, "2023-05-02", "2024-05-03"],
        [B, 2, 2, 1, 1, "2024-05-01", "2024-05-01"],
        [C, 11, 11, 1, 1, "2024-05-03", "2024-05-03"],
    ]


def test_the_peak_of_a_unit_that_runs_for_days_is_that_of_one_day():
    table = species_table_panel(report(LOG, unit="Site")).table.set_index("Species")
    assert table.loc[[A, C], "Peak count"].tolist() == [23, 11]


def test_the_breakdown_is_the_users_whatever_is_compared():
    assert rows(counts(LOG, by="Site", species_by="year")) == rows(counts(LOG, by="year"))
    assert rows(counts(LOG, by="year", species_by="site")) == rows(counts(LOG))
    assert "has no groups" in counts(LOG, species_by="group").note


def test_a_unit_that_runs_over_new_year_has_its_records_in_their_own_years():
    assert rows(counts(LOG, unit="Site", species_by="year"))[1:] == [
        [A, 4, 24, 28],
        [B, 0, 2, 2],
        [C, 0, 11, 11],
        ["Total", 4, 37, 41],
        ["Number of species", 1, 3, 3],
    ]


def test_columns_are_picked_by_name_and_a_wrong_one_is_refused():
    made = report(LOG, species_column=["last-date", "PEAK COUNT"], species_by="none")
    assert rows(species_table_panel(made))[:2] == [["Species", "Peak count", "Last date"], [A, 23, "2024-05-03"]]
    assert len(json.loads(EXPORTS["json"].write(made))["species_table"]["species"]) == 3
    with pytest.raises(SurveyError, match=r"no column .* “peek”. Choose from .*“Peak count”.*--species-column"):
        species_table_panel(report(LOG, species_column="peek"))


def test_a_status_comes_along_from_a_table_of_species_and_its_bookkeeping_only_if_asked():
    species = [["Species", "Order", "Status"], [A, "Passeriformes", "Green"], [B, "Passeriformes", "Amber"]]
    book = xlsx(Log=LOG, Names=[*species, [C, "Passeriformes", "Red"], [D, "Accipitriformes", "Green"]])
    table = species_table_panel(report(book)).table
    assert table["Status"].tolist()[:3] == ["Green", "Amber", "Red"]
    assert "Order" not in table
    assert "Order" in species_table_panel(report(book, species_column="order")).table


@pytest.mark.parametrize("dated", [False, True], ids=["one visit", "dated visits"])
def test_site_1_of_a_wood_is_not_site_1_of_a_fen(dated):
    log = [["Habitat", "Site", "Species", "Count", "Date"]]
    for habitat, count, day in (("Wood", 2, "2024-05-01"), ("Fen", 30, "2024-05-02")):
        log += [[habitat, site, name, count + site, day] for site in (1, 2, 3) for name in (A, B)]
    assert rows(counts([row if dated else row[:-1] for row in log]))[:2] == [
        ["Species", "Fen, 1", "Fen, 2", "Fen, 3", "Wood, 1", "Wood, 2", "Wood, 3", "Total"],
        [A, 31, 32, 33, 3, 4, 5, 108],
    ]


@pytest.mark.parametrize(
    ("header", "rate", "expected"), [("Trap nights", "Per 100 trap nights", 15), ("Minutes", "Per 10 minutes", 1.5)]
)
def test_the_rate_is_the_count_over_all_the_effort_with_that_of_empty_units(header, rate, expected):
    log = [["Site", header, "Species", "Count"], ["P", 10, A, 4], ["P", 10, B, 1], ["Q", 18, A, 2], ["R", 12, B, 0]]
    table = species_table_panel(report(log)).table.set_index("Species")
    assert table.loc[A, rate] == pytest.approx(expected)
    assert table.iloc[-1][["P", "Q", "R", "Total"]].tolist() == [10, 18, 12, 40]
    assert f"the survey had 40 {header.lower()} (10 to 18 in each site)" in write_up(report(log)).methods_text
