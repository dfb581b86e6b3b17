"""The Word report, read back with python-docx, and the HTML report beside it."""

import html
import io
import re

import docx
import pytest
from docx.enum.section import WD_ORIENT
from docx.oxml.ns import qn

from survey_app import SurveyError
from survey_app.reading.arguments import make_options
from survey_app.reading.cells.sources import Source
from survey_app.reading.reader import Reader
from survey_app.report.model import Report
from survey_app.report.sections.paper import exhibits
from survey_app.report.sections.paper.exhibits import scientific
from survey_app.report.writers.exports import EXPORTS
from tests.helpers import LOG, A, B, D, report, source
from tests.report.sections.test_methods import VISITS
from tests.report.writers.test_exports import members


def word(*contents, **options):
    return docx.Document(io.BytesIO(EXPORTS["docx"].write(report(*contents, **options))))


def styled(file, style):
    return [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == style]


def cells(table):
    return [[cell.text for cell in row.cells] for row in table.rows]


def species_tables(file):
    return [table for table in file.tables if table.cell(0, 0).text == "Species"]


@pytest.fixture(scope="module")
def by_site():
    return word([*VISITS, ["East", "2025-06-02", "Corvus sp.", 1]], by="Site", species_column="total")


def test_the_sections_are_real_headings_and_the_pages_are_numbered(by_site):
    assert styled(by_site, "Heading 1") == ["Summary", "Methods", "Results", "References", "Species recorded"]
    assert by_site.sections[0].footer._element.xpath(".//w:instrText/text()") == ["PAGE"]


def test_each_table_and_figure_is_numbered_in_order_and_cited(by_site):
    labels = [caption.split(".")[0] for caption in styled(by_site, "Caption") if "continued" not in caption]
    prose = " ".join(line.text for line in by_site.paragraphs if line.style.name in ("Normal", "Lead-in"))
    for kind in ("Table", "Figure"):
        own = [label for label in labels if label.startswith(kind)]
        assert len(own) > 1
        assert own == [f"{kind} {number + 1}" for number in range(len(own))] == re.findall(rf"{kind} \d+", prose)
    assert len(by_site.inline_shapes) == len(own)


def test_the_species_table_has_the_counts_and_a_repeating_header(by_site):
    (table,) = species_tables(by_site)
    header, *rows = cells(table)
    counts = {row[0]: dict(zip(header[1:], row[1:], strict=True)) for row in rows}
    assert counts[A] == {"East": "10", "North": "10", "South": "10", "Total": "30"}
    assert counts["Total"]["Total"] == "62"
    assert table.rows[0]._tr.xpath("w:trPr/w:tblHeader")


def test_scientific_names_are_in_italics_and_common_names_are_not(by_site):
    in_prose = {run.text for paragraph in by_site.paragraphs for run in paragraph.runs if run.italic}
    assert {A, B} <= in_prose
    column = species_tables(by_site)[0].columns[0].cells
    italic = {run.text for cell in column for run in cell.paragraphs[0].runs if run.italic}
    assert {A, D, "Corvus"} <= italic
    assert not {"Total", " sp."} & italic
    common = word([["Species", "Count"], ["Robin", 9], ["Blue Tit", 3], ["Wren", 2], ["Mute Swan", 1]])
    assert not common.element.xpath("//w:r/w:rPr/w:i")


def test_a_wide_table_is_turned_and_cut_to_fit_and_loses_no_column():
    sites = [f"Northern-wood{number}" for number in range(14)]
    file = word(
        [["Site", "Species", "Count"], *([site, name, 2] for site in sites for name in (A, B))], species_column="total"
    )
    portrait, landscape = WD_ORIENT.PORTRAIT, WD_ORIENT.LANDSCAPE
    assert [section.orientation for section in file.sections] == [portrait, landscape]
    pages, parts = file.sections[1], species_tables(file)
    assert len(parts) == 2
    assert [header for part in parts for header in cells(part)[0][1:]] == [*sites, "Total"]
    for part in parts:
        room = pages.page_width - pages.left_margin - pages.right_margin
        assert sum(column.width for column in part.columns) == pytest.approx(room, rel=0.01)


def test_a_list_that_is_cut_says_so_and_keeps_its_totals(monkeypatch):
    monkeypatch.setattr(exhibits, "_MOST_SPECIES", 2)
    file = word(LOG)
    assert [row[0] for row in cells(species_tables(file)[0])] == ["Species", D, A, "Total", "Number of species"]
    assert any("The first 2 of 4 rows are shown" in note for note in styled(file, "Note"))


def test_years_lead_with_their_trend_and_show_no_pooled_totals():
    rows = [
        [f"Wood {site}", f"{year}-06-{day}", f"sp{number}", 2]
        for site in range(4)
        for year in range(2015, 2021)
        for day in (10, 20)
        for number in range(site + day // 10, 8 + site + year % 3)
    ]
    captions = styled(word([["Site", "Date", "Species", "Count"], *rows], by="year"), "Caption")
    trend, per_site = [caption for caption in captions if caption.startswith("Figure")][2:4]
    assert "Trend over the years" in trend
    assert "Richness per site" in per_site
    assert not any("equal coverage" in caption for caption in captions)


def test_users_text_is_never_a_field_or_markup():
    names = ['{ INCLUDETEXT "a" }', "</w:t><w:br/>", "&amp; *b*"]
    rows = [[site, name, 2 + i] for site in ("{ DATE }", "<w:p>") for i, name in enumerate(names)]
    # In Word's own text, these two control characters open and close a field.
    survey = source([["Site", "Species", "Count"], *rows], "a.csv")
    options = make_options(by="Site", title="\x13 DATE \x15")
    file = docx.Document(io.BytesIO(EXPORTS["docx"].write(Report(Reader([survey]).read(options)))))
    assert styled(file, "Title") == ["\ufffd DATE \ufffd"]
    assert set(names) <= {row[0] for row in cells(species_tables(file)[0])}
    assert {field.split()[0] for field in file.element.xpath("//w:instrText/text()")} == {"SEQ", "REF"}
    assert not file.element.xpath("//w:fldSimple | //w:hyperlink")


def test_nothing_is_left_of_the_librarys_template():
    files = members(EXPORTS["docx"].write(report(LOG)))
    assert [name for name in files if name.startswith("docProps")] == ["docProps/core.xml"]
    assert not re.search(rb"python-docx|creator|created", files["docProps/core.xml"])
    assert re.search(rb'"compatibilityMode"[^>]* w:val="15"', files["word/settings.xml"])


def test_the_html_report_has_every_paragraph_of_the_word_report():
    found = report(VISITS, by="Site", spread_units=2)
    page = re.sub(r"(?s)<script>.*?</script>|<[^>]+>", "", EXPORTS["html"].write(found).decode())
    file = docx.Document(io.BytesIO(EXPORTS["docx"].write(found)))
    paragraphs = [paragraph.text for paragraph in file.paragraphs]
    assert len(paragraphs) > 30
    assert [text for text in paragraphs if text not in html.unescape(page)] == []


def test_each_reference_is_a_field_that_points_at_its_caption(by_site):
    targets = {}
    for mark in by_site.element.xpath("//w:bookmarkStart"):
        targets[mark.get(qn("w:name"))] = mark.getparent().text.split(".")[0]
    references = by_site.element.xpath("//w:r[starts-with(w:instrText, 'REF')]")
    assert len(references) == len(targets) > 3
    for code in references:
        assert targets[code[0].text.split()[1]] == code.getnext().getnext().text


def test_the_front_matter_is_the_users_and_names_no_file():
    file = word(VISITS, title="Birds in 2025", site_name="Long Wood", author="A", client="B", report_date="July 2025")
    assert styled(file, "Title") == ["Birds in 2025"]
    assert styled(file, "Subtitle") == [
        "Site\tLong Wood",
        "Records\t13 May 2025 to 2 June 2025",
        "Prepared for\tB",
        "Prepared by\tA",
        "Date\tJuly 2025",
    ]
    assert (file.core_properties.title, file.core_properties.author) == ("Birds in 2025", "A")


def test_the_reports_choices_are_saved_and_give_the_same_file():
    made = report(VISITS, title="Birds", client="B", section=["summary", "species"], species_column="peak-count")
    saved = Source("choices.json", EXPORTS["choices"].write(made))
    assert EXPORTS["docx"].write(report(VISITS, choices=saved)) == EXPORTS["docx"].write(made)


def test_the_record_is_a_choice_in_word_and_always_in_html():
    rows = [*VISITS, *VISITS[1:] * 3, ["East", "2025-06-02", "", 4]]
    usual, recorded = (word(rows, section=names).element.xml for names in ((), "record"))
    page = EXPORTS["html"].write(report(rows)).decode()
    assert "1 record (no species named)" in usual
    for text in ("SHA-256", "survey-app report", "clump", f"row {len(rows)}"):
        assert (text in usual, text in recorded, text in page) == (False, True, True), text


def test_a_section_that_is_left_out_takes_its_methods_and_references_with_it():
    file = word(VISITS, by="Site", section=["methods", "results", "references"])
    assert styled(file, "Heading 1") == ["Methods", "Results", "References"]
    assert not re.search("Shannon|Jost|Efron|We compared|Jaccard", file.element.xml)
    with pytest.raises(SurveyError, match=r"no section .* “method”. Choose from “summary”.*--section"):
        word(VISITS, section="method")


def test_a_long_narrow_list_runs_in_columns_of_the_page():
    file = word([["Species", "Count"], *([f"sp{number}", number] for number in range(1, 91))])
    assert [pages._sectPr.xpath("w:cols/@w:num") for pages in file.sections] == [[], ["3"], ["1"]]
    assert len(species_tables(file)[0].rows) == 93


def test_only_species_and_genera_are_in_italics_whatever_their_endings():
    names = {"Spatula cyanoptera": True, "Balaenoptera sp.": True, "Coleoptera": False, "Weasel spp.": False}
    assert {name: scientific(name)[0].italic for name in names} == names
