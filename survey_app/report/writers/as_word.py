"""The report to hand in, as a Word file.

Users' text only ever becomes the text of a run, so nothing in it can act as a field or as markup.
"""

import io
import zipfile
from collections.abc import Sequence

from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT, WD_SECTION
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.section import Section as Pages
from docx.shared import Mm, Pt
from docx.table import Table as WordTable
from docx.table import _Cell, _Row
from docx.text.paragraph import Paragraph as WordParagraph

from survey_app.report.document import GUTTER, UPRIGHT_ROOM, Figure, Paragraph, Span, Table, Text, anchor
from survey_app.report.model import Report
from survey_app.report.panel import shortened
from survey_app.report.sections.answer import Headline
from survey_app.report.sections.paper.client_report import TITLE, client_report, details
from survey_app.report.writers import print_charts, word_styles
from survey_app.report.writers.files import writable, zip_bytes

_A4, _MARGIN = (Mm(210), Mm(297)), 20
# A chart is drawn smaller than it is shown, which brings its 7 pt type up to the size of the captions.
# It then has the 300 dpi that journals ask for.
_DRAWN_INCHES, _SHOWN_WIDTH, _DPI = 125 / 25.4, 140, 340
# This leaves room on the page for a caption.
_TALLEST_FIGURE = 215
# A table of up to this many rows moves to the next page rather than being cut.
_SHORT_TABLE = 20
# In letters: what Word takes as a file's title or author, and what fits a line of the footer.
_LONGEST_PROPERTY, _LONGEST_FOOTER = 255, 100


def report_word(report: Report) -> bytes:
    file = word_styles.styled_document()
    _set_paper(file.sections[0], turned=False)
    _add_front_matter(file, report)
    for section in client_report(report):
        if section.is_turned != (file.sections[-1].orientation == WD_ORIENT.LANDSCAPE):
            _set_paper(file.add_section(), section.is_turned)
        file.add_heading(section.title, 1)
        if section.key_figures:
            _add_key_figures(file, section.key_figures)
        for block in section.blocks:
            match block:
                case Paragraph():
                    _write(file.add_paragraph(style=word_styles.OF_PARAGRAPHS[block.style]), block.text)
                case Table():
                    _add_table(file, block)
                case Figure():
                    _add_figure(file, block)
    output = io.BytesIO()
    file.save(output)
    with zipfile.ZipFile(output) as archive:  # zipped again without the time of day
        return zip_bytes({name: archive.read(name) for name in archive.namelist()})


def _add_front_matter(file: WordFile, report: Report) -> None:
    title = writable(report.options.title or TITLE)
    file.core_properties.title = title[:_LONGEST_PROPERTY]
    if report.options.author:
        file.core_properties.author = writable(report.options.author)[:_LONGEST_PROPERTY]
    footer = file.sections[0].footer.paragraphs[0]
    footer.add_run(f"{shortened(title, _LONGEST_FOOTER)}  ·  ")
    _add_field(footer, "PAGE", "1")
    file.add_paragraph(title, "Title")
    for label, text in details(report).items():
        line = file.add_paragraph(style="Subtitle")
        line.add_run(f"{label}\t").bold = True
        line.add_run(writable(text))


def _set_paper(pages: Pages, turned: bool) -> None:
    pages.orientation = WD_ORIENT.LANDSCAPE if turned else WD_ORIENT.PORTRAIT
    pages.page_width, pages.page_height = sorted(_A4, reverse=turned)
    pages.left_margin = pages.right_margin = pages.top_margin = pages.bottom_margin = Mm(_MARGIN)
    pages.footer_distance = Mm(_MARGIN / 2)


def _write(paragraph: WordParagraph, text: Text, bold: bool = False) -> None:
    for span in text:
        if span.is_reference:
            _add_field(paragraph, rf"REF {anchor(span.text)} \h \* MERGEFORMAT", span.text)
            continue
        run = paragraph.add_run(writable(span.text))
        if span.italic:
            run.italic = True
        if bold:
            run.bold = True


def _add_field(paragraph: WordParagraph, instruction: str, shown: str) -> None:
    """A number that Word keeps up to date. python-docx has no call for one."""
    begin, code, separate, number, end = [paragraph.add_run() for _ in range(5)]
    for run, kind in ((begin, "begin"), (separate, "separate"), (end, "end")):
        run._r.append(OxmlElement("w:fldChar", {qn("w:fldCharType"): kind}))
    code._r.append(OxmlElement("w:instrText"))
    code._r[-1].text, number.text = instruction, shown


def _add_caption(file: WordFile, exhibit: Table | Figure) -> WordParagraph:
    """Numbered as Word's own Insert Caption does, so that it can list the tables and refer to them."""
    paragraph = file.add_paragraph(style="Caption")
    kind, number = exhibit.label.split()
    mark = {qn("w:id"): str(2 * int(number) + (kind == "Table"))}
    paragraph._p.append(OxmlElement("w:bookmarkStart", mark | {qn("w:name"): anchor(exhibit.label)}))
    paragraph.add_run(f"{kind} ")
    _add_field(paragraph, rf"SEQ {kind} \* ARABIC", number)
    paragraph._p.append(OxmlElement("w:bookmarkEnd", mark))
    paragraph.add_run(".")
    for run in paragraph.runs:  # when the number is worked out again, it takes the look of the field's code
        run.bold = True
    paragraph.add_run(writable(f" {exhibit.caption}"))
    return paragraph


def _add_figure(file: WordFile, figure: Figure) -> None:
    image = io.BytesIO(print_charts.png(figure.chart, _DRAWN_INCHES, _DPI))
    picture = file.add_paragraph(style=word_styles.PICTURE).add_run().add_picture(image, width=Mm(_SHOWN_WIDTH))
    if (excess := picture.height / Mm(_TALLEST_FIGURE)) > 1:
        picture.width, picture.height = Mm(_SHOWN_WIDTH / excess), Mm(_TALLEST_FIGURE)
    picture._inline.docPr.set("descr", writable(figure.caption))  # what a screen reader says
    _add_caption(file, figure)


def _new_table(file: WordFile, widths: list[float], room: float) -> WordTable:
    """The widths are stretched to fill the room."""
    table = file.add_table(0, len(widths), word_styles.TABLE)
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width * room / sum(widths))
    return table


def _new_row(table: WordTable, is_header: bool = False) -> _Row:
    """A row that is never cut by the end of a page. A header comes again on each page."""
    row = table.add_row()
    properties = row._tr.get_or_add_trPr()
    properties.append(OxmlElement("w:cantSplit"))
    if is_header:
        properties.append(OxmlElement("w:tblHeader"))
    return row


def _fill(cell: _Cell, text: Text, style_id: str, bold: bool = False, keep_with_next: bool = False) -> None:
    paragraph = cell.paragraphs[0]
    paragraph._p.style = style_id  # python-docx would search all the styles again for every cell
    if keep_with_next:
        paragraph.paragraph_format.keep_with_next = True
    _write(paragraph, text, bold)


def _add_table(file: WordFile, table: Table) -> None:
    if table.is_continued:
        caption = file.add_paragraph(style="Caption")
        _write(caption, (Span(table.label, is_reference=True), Span(", continued: further columns.")))
    else:
        caption = _add_caption(file, table)
    caption.paragraph_format.keep_with_next, caption.paragraph_format.space_after = True, Pt(4)
    if table.page_columns > 1:
        _start_columns(file, table.page_columns)
    text, number = (file.styles[name].style_id for name in (word_styles.TABLE_TEXT, word_styles.TABLE_NUMBER))
    styles = [number if column.numeric else text for column in table.columns]
    grid = _new_table(file, table.least_widths().tolist(), table.room)
    for cell, column, style in zip(_new_row(grid, is_header=True).cells, table.columns, styles, strict=True):
        _fill(cell, (Span(column.header),), style, bold=True, keep_with_next=True)
        cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
    rows = table.rows
    first_total = len(rows) - table.total_rows
    for place, row in enumerate(rows):
        # The totals and the note never start a page by themselves.
        stays_with_next = len(rows) <= _SHORT_TABLE or place >= first_total - 1
        is_followed = place < len(rows) - 1 or bool(table.note)
        for cell, content, style in zip(_new_row(grid).cells, row, styles, strict=True):
            _fill(cell, content, style, bold=place >= first_total, keep_with_next=stays_with_next and is_followed)
    if table.page_columns > 1:
        _start_columns(file, 1)
    _write(file.add_paragraph(style=word_styles.NOTE if table.note else word_styles.GAP), table.note)


def _start_columns(file: WordFile, number: int) -> None:
    """Go on in so many columns on the same page, as in a newspaper."""
    pages = file.add_section(WD_SECTION.CONTINUOUS)
    file.paragraphs[-1].style = word_styles.BREAK
    columns = {qn("w:num"): str(number), qn("w:space"): str(Mm(GUTTER).twips)}
    pages._sectPr.xpath("w:cols")[0].attrib.update(columns)


def _add_key_figures(file: WordFile, figures: Sequence[Headline]) -> None:
    grid = _new_table(file, [1] * len(figures), UPRIGHT_ROOM)
    for cell, figure in zip(_new_row(grid).cells, figures, strict=True):
        _fill(cell, (Span(figure.label),), file.styles[word_styles.TABLE_TEXT].style_id, bold=True)
        cell.add_paragraph(figure.value, word_styles.KEY_FIGURE)
        cell.add_paragraph(writable(figure.detail), word_styles.TABLE_TEXT)
    file.add_paragraph(style=word_styles.GAP)
