import pytest
from playwright.sync_api import expect

from survey_app.ui.files.start import EXAMPLES
from tests.browser.steps import (
    choose,
    click,
    download,
    figure,
    files,
    open_tab,
    press,
    redrawing,
    select_first_cell,
    upload,
    wait_until_drawn,
)
from tests.helpers import COUNTS, LOG, M4, TALLY, A, counts, estimate, read, text, xlsx
from tests.report.writers.test_exports import HOSTILE, HOSTILE_TALLY


def test_upload_an_xlsx_and_read_the_answer(visit):
    page = visit()
    upload(page, xlsx(TALLY))
    expect(figure(page, "m3")).to_have_text("3")
    expect(figure(page, "m4")).to_have_text("3.36")
    expect(page.get_by_text("We recorded 4 species")).to_be_in_viewport()
    chart = page.locator(".st-key-chart-contributions")
    expect(chart.locator(".barlayer .point")).to_have_count(3)
    expect(chart).to_contain_text("+0.167")
    assert not any(
        word in title
        for button in chart.locator(".modebar-btn").all()
        for title in [button.get_attribute("data-title")]
        for word in ("Share", "Cloud")
    )
    assert counts(read(download(page, "CSV"))) == COUNTS


def test_examples_load(visit):
    page = visit()
    bars = page.locator(".st-key-chart-contributions .barlayer .point")
    for name in EXAMPLES:
        press(page, name)
        expect(bars.first, name).to_be_visible()
        press(page, "Start page")
        expect(bars).to_have_count(0)


def test_two_files_are_the_two_phases(visit):
    page = visit()
    upload(page, *(text([["Species", "Count"], *([row[0], row[i]] for row in TALLY[1:])]) for i in (1, 2)))
    expect(figure(page, "m4")).to_have_text("3.36")


def test_paste_a_tally(visit):
    page = visit()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    expect(page.get_by_role("tab", name="Type a tally")).to_be_visible()
    open_tab(page, "Type a tally")
    page.evaluate("rows => navigator.clipboard.writeText(rows)", text(TALLY[1:], "\t").decode().strip())
    select_first_cell(page)
    with redrawing(page):
        page.keyboard.press("ControlOrMeta+v")
    press(page, "Estimate richness")
    expect(figure(page, "m4")).to_have_text("3.36")
    press(page, "Edit the tally")
    expect(page.get_by_role("tabpanel", name="Type a tally")).to_contain_text("Buteo buteo")


def test_choose_the_species_column_and_merge_a_typo(visit):
    rows = [["Species", "Visitor", "Phase"], *(["Quercus robur", *row] for row in LOG[1:])]
    rows[3][1] = "Parus majro"
    page = visit()
    upload(page, text(rows))
    expect(figure(page, "m4")).to_have_text("3.36")
    click(page.get_by_text("What was counted:"))
    for column, m3 in (("A", "1"), ("B", "3")):
        with redrawing(page):
            page.get_by_label(f"Role of column {column}").select_option("species")
        expect(figure(page, "m3")).to_have_text(m3)
    expect(page.get_by_text("1 name tidied")).to_be_visible()
    open_tab(page, "Data")
    renames = download(page, "Download the rename table")

    page = visit()
    rows[3][1] = "Great tit"
    renames += f"Great tit,{A}\n".encode()
    upload(page, text([row[1:] for row in [["", *LOG[0]], *rows[1:]]]))
    expect(figure(page, "m3")).to_have_text("4")
    open_tab(page, "Data")
    press(page, "Load a rename table")
    upload(page, renames, within=page.get_by_test_id("stPopoverBody"))
    expect(figure(page, "m4")).to_have_text("3.36")


def test_from_an_unfinished_survey_to_its_exported_report(visit, tmp_path):
    page = visit()
    upload(page, text(LOG[:-1]))
    open_tab(page, "Plan")
    expect(page.get_by_text("There is an even chance of finishing within")).to_be_visible()
    expect(page.locator(".st-key-chart-forecast .scatterlayer .trace")).to_have_count(1)
    assert b"<i>Turdus merula</i>" in download(page, "Checklist to print")

    press(page, "Start page")
    press(page, "Forget this survey")
    upload(page, text(LOG))
    expect(figure(page, "m4")).to_have_text("3.36")
    open_tab(page, "Export")
    assert estimate(download(page, "Excel workbook")).m4 == pytest.approx(M4)
    (tmp_path / "report.html").write_bytes(download(page, "HTML report"))
    report = visit((tmp_path / "report.html").as_uri())
    expect(report.locator("#report-summary .figure.m4 b")).to_have_text("3.36")
    expect(report.locator("#contributions .barlayer .point")).to_have_count(3)
    report.get_by_role("button", name="Open all").click()
    expect(report.locator(".chart:not(.js-plotly-plot)")).to_have_count(0)


def test_users_text_stays_text_on_the_page_and_in_the_report(visit, tmp_path):
    page = visit()
    upload(page, text([*HOSTILE_TALLY, ["x", "![a](http://127.0.0.1:9/a.png) :red[b]", 1, 0]]))
    expect(page.locator(".st-key-verdict")).to_contain_text("![a](http:")
    expect(page.locator(".st-key-verdict").locator("img, a")).to_have_count(0)
    wait_until_drawn(page)
    page.get_by_test_id("stDataFrame").hover()
    expect(page.get_by_role("button", name="Show/hide columns")).to_be_visible()
    expect(page.get_by_role("button", name="Download as CSV")).to_be_hidden()
    open_tab(page, "Compare")
    choose(page, "Group by", "Site")
    click(page.get_by_text("Diversity by group", exact=True))
    expect(page.locator(".st-key-chart-groups .ytick")).to_contain_text(["</script><b>x", "=1+1"])
    open_tab(page, "Export")
    (tmp_path / "report.html").write_bytes(download(page, "HTML report"))
    report = visit((tmp_path / "report.html").as_uri())
    report.locator("#about-contributions > summary").click()
    chart = report.locator("[data-chart=contributions]")
    for name in HOSTILE:
        expect(chart).to_contain_text(name)


def test_ten_users_at_once_each_see_only_their_own_survey(visit):
    pages = [visit() for _ in range(10)]
    for user, page in enumerate(pages, 1):
        tally = text([TALLY[0], *([f"user{user} sp{i}", 2, 1] for i in range(user))])
        page.locator("input[type=file]").set_input_files(files(survey=tally))  # with no wait, so that the runs overlap
    for user, page in enumerate(pages, 1):
        expect(figure(page, "m3")).to_have_text(str(user))
        assert {name.split()[0] for name in read(download(page, "CSV")).names} == {f"user{user}"}
