import io
import re
import sys

import pytest
from PIL import Image
from playwright.sync_api import expect

from survey_app.report.writers.exports import EXPORTS
from tests.browser.servers import free_port, serving
from tests.browser.steps import download, open_tab, upload, wait_until_drawn
from tests.helpers import TALLY, report, text

ROWS = [TALLY[0], ["Parus major", 1200, 3], ["Turdus merula", 2, 5], ["Pica pica", 3, 1], ["=1+1", 1, 2]]
REWRITTEN = [
    *(f"a {sign} b" for sign in ("<=", ">=", "->", "<-", "<->", "--", "~=")),
    *("<=", "www.example.org", "WWW.example.org/a", "see_www.example.org", "https://example.org", "a.@example.org"),
    *("jo@example.org", "mailto:jo@-example.org", ":bird:", ":+1:", ":material/home:", ":material_home:"),
    *(":streamlit:", ":red[x]", "a :b c", "$x$ $$y$$", "*a* _b_ ~c~ `d`", "<b>x</b> &amp; [a](b) [^1]", "a\\b | c"),
    *("# a", "1. a", "- a", "> a", "    a", "---", "🐦 wood"),
]
WIDGETS = ["markdown", "caption", "warning", "subheader", "button", "checkbox", "expander"]


def copied(page, button):
    """What a paste would receive, with no navigator.clipboard, as over plain http."""
    page.evaluate("delete Navigator.prototype.clipboard")
    button.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    page.evaluate(
        """() => {
            const box = document.body.appendChild(document.createElement("textarea"));
            const kinds = ["text/html", "text/plain"];
            box.onpaste = (event) => (window.pasted = kinds.map((kind) => event.clipboardData.getData(kind)));
            box.focus();
        }"""
    )
    page.keyboard.press("ControlOrMeta+v")
    return page.wait_for_function("window.pasted").json_value()


def check_species_table(html, tabbed):
    header, *rows = (line.split("\t") for line in tabbed.splitlines())
    assert header[0] == "Species"
    assert {row[0]: row[1] for row in rows} == {
        "Parus major": "1,200",
        "Turdus merula": "2",
        "Pica pica": "3",
        "'=1+1": "1",
    }
    assert html.count("<tr>") == 5
    assert "<i>Parus major</i>" in html
    assert re.search(r"""<td [^>]*mso-number-format:'\\@'[^>]*>=1\+1</td>""", html)
    assert re.search(r'<td x:num="1200"[^>]*>1,200</td>', html)


def saved_report(visit, folder, *contents, **options):
    (folder / "report.html").write_bytes(EXPORTS["html"].write(report(*contents, **options)))
    return visit((folder / "report.html").as_uri())


def test_on_the_page_a_table_copies_and_files_are_made_on_the_click(visit):
    page = visit()
    upload(page, text(ROWS))
    expect(page.get_by_role("button", name="Copy table")).to_be_visible()
    image = Image.open(io.BytesIO(download(page, "PNG")))
    assert (image.format, round(image.info["dpi"][0])) == ("PNG", 300)
    wait_until_drawn(page)
    check_species_table(*copied(page, page.get_by_role("button", name="Copy table")))
    saves = []
    page.on("download", lambda file: saves.append(file.suggested_filename))
    open_tab(page, "Export")
    assert download(page, "CSV tables") == download(page, "CSV tables")
    open_tab(page, "Contributions")
    assert saves == ["survey0-report-tables.zip"] * 2


def test_a_table_of_the_report_copies(visit, tmp_path):
    page = saved_report(visit, tmp_path, ROWS)
    page.locator("#about-species > summary").click()
    check_species_table(*copied(page, page.locator("#about-species .copy")))


def test_a_report_prints_without_its_folds_until_all_are_opened(visit, tmp_path):
    rows = [[f"Wood {site}", f"sp{i}", 1 + (i * site) % 5] for site in range(1, 5) for i in range(8 + site)]
    page = saved_report(visit, tmp_path, [["Site", "Species", "Count"], *rows], by="Site")
    expect(page.locator("figure .js-plotly-plot")).to_have_count(page.locator("figure").count())
    page.emulate_media(media="print")
    expect(page.locator("h2:visible")).to_have_text(
        ["Summary", "Methods", "Results", "References", "Species recorded", "Record of the analysis"]
    )
    page.emulate_media(media="screen")
    page.get_by_role("button", name="Open all").click()
    expect(page.locator("details:not([open])")).to_have_count(0)
    expect(page.locator(".chart:not(.js-plotly-plot)")).to_have_count(0)
    page.emulate_media(media="print")
    expect(page.locator(".groups details table").last).to_be_visible()


@pytest.fixture
def markdown_page(shared_profile, tmp_path):
    """Every text in every kind of element that reads Markdown."""
    script = tmp_path / "texts.py"
    script.write_text(
        "import streamlit as st\nfrom survey_app.ui.elements import plain\n"
        f"texts = [plain(text) for text in {REWRITTEN!r}]\n"
        f"for name in {WIDGETS!r}:\n"
        "    with st.container(key=name):\n"
        "        for text in texts: getattr(st, name)(text)\n"
        "with st.container(key='radio'): st.radio('', texts, label_visibility='collapsed')\n"
        "with st.container(key='pills'): st.pills('', texts, label_visibility='collapsed', wrap=True)\n",
        "utf-8",
    )
    port = free_port()
    flags = [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true"]
    command = [sys.executable, "-m", "streamlit", "run", script, *flags, "--browser.gatherUsageStats=false"]
    with serving(command, port, tmp_path / "log") as address:
        page = shared_profile.new_page()
        page.goto(address)
        yield page
        page.close()


def test_markdown_rewrites_none_of_a_users_text(markdown_page):
    expect(markdown_page.locator(".st-key-pills button").first).to_be_visible()
    wait_until_drawn(markdown_page, fewest_runs=1)
    expect(markdown_page.get_by_test_id("stSkeleton")).to_have_count(0)
    for name in [*WIDGETS, "radio", "pills"]:
        texts = markdown_page.locator(f".st-key-{name}").locator("p, h3")
        shown = [text.replace("\u2060", "") for text in texts.all_text_contents() if text]
        assert shown == [text.strip() for text in REWRITTEN], name
        expect(texts.locator("a:not([href^='#']), img, em, strong, code, del, [role=img], .katex")).to_have_count(0)
