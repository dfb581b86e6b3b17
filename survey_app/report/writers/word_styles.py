"""An empty Word document with the report's styles, so that a user can restyle all of it from Word's gallery."""

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor
from docx.styles.style import ParagraphStyle

TABLE = "Report Table"
TABLE_TEXT, TABLE_NUMBER = "Table Text", "Table Number"
LEAD_IN, BREAK = "Lead-in", "Section Break"
KEY_FIGURE, NOTE, WARNING, REFERENCE, PICTURE = "Key Figure", "Note", "Warning", "Bibliography", "Picture"

# Every system has Arial or a font of the same widths, so that tables fit everywhere as table_widths.py expects.
_FONT = "Arial"
_GREEN, _GREY, _BLACK = RGBColor(0x17, 0x66, 0x3F), RGBColor(0x59, 0x63, 0x6D), RGBColor(0, 0, 0)
# Word 2013 and later. Without it Word opens the file in "Compatibility Mode".
_WORD_VERSION = "15"
# As in a journal: rules above and below the table and its header. Margins are in twentieths of a point.
_TABLE_STYLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="ReportTable">
  <w:name w:val="{TABLE}"/>
  <w:basedOn w:val="TableNormal"/>
  <w:tblPr>
    <w:tblBorders>
      <w:top w:val="single" w:sz="8" w:color="000000"/>
      <w:bottom w:val="single" w:sz="8" w:color="000000"/>
      <w:insideH w:val="single" w:sz="2" w:color="D9DDE1"/>
    </w:tblBorders>
    <w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar>
  </w:tblPr>
  <w:tblStylePr w:type="firstRow">
    <w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="EEF3F0"/></w:tcPr>
  </w:tblStylePr>
</w:style>
"""


def styled_document() -> Document:
    document = docx.Document()
    _forget_the_template(document)
    _style(document, "Normal", 10, after=7).paragraph_format.line_spacing = 1.12
    _style(document, "Title", 22, after=10, colour=_GREEN, bold=True)
    details = _style(document, "Subtitle", 10, after=2, colour=_GREY).paragraph_format
    details.left_indent, details.first_line_indent = Mm(28), Mm(-28)
    details.tab_stops.add_tab_stop(Mm(28))
    _style(document, BREAK, 1)
    _style(document, LEAD_IN, 10, after=7).paragraph_format.keep_with_next = True
    _style(document, "Heading 1", 14, before=16, after=5, colour=_GREEN, bold=True)
    _style(document, "Heading 2", 11, before=10, after=4, colour=_GREEN, bold=True)
    _style(document, "Caption", 9, before=4, after=10).paragraph_format.keep_together = True
    _style(document, "List Bullet", 8.5, after=3)
    _style(document, "Footer", 8.5, colour=_GREY).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    _style(document, NOTE, 8.5, before=4, after=10)
    _style(document, WARNING, 9, after=5).paragraph_format.left_indent = Mm(5)
    _style(document, KEY_FIGURE, 17, before=1, after=1, colour=_GREEN, bold=True)
    _style(document, TABLE_TEXT, 8, before=1.5, after=1.5).paragraph_format.line_spacing = 1
    number = _style(document, TABLE_NUMBER, 8, before=1.5, after=1.5).paragraph_format
    number.line_spacing, number.alignment = 1, WD_ALIGN_PARAGRAPH.RIGHT
    picture = _style(document, PICTURE, 10, before=4).paragraph_format
    picture.line_spacing, picture.alignment, picture.keep_with_next = 1, WD_ALIGN_PARAGRAPH.CENTER, True
    reference = _style(document, REFERENCE, 9, after=4).paragraph_format
    reference.left_indent, reference.first_line_indent = Mm(7), Mm(-7)
    document.styles.element.append(parse_xml(_TABLE_STYLE))
    return document


def _style(
    document: Document,
    name: str,
    size: float,
    before: float = 0,
    after: float = 0,
    colour: RGBColor = _BLACK,
    bold: bool = False,
) -> ParagraphStyle:
    """One of Word's own styles, reset, or a new one. Sizes are in points."""
    if name in document.styles:
        style = document.styles[name]
    else:
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = document.styles["Normal"]
    # The template's theme fonts would outrank ours, and its title has a blue rule.
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
        inherited.getparent().remove(inherited)
    style.font.name, style.font.size, style.font.bold, style.font.color.rgb = _FONT, Pt(size), bold, colour
    style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
    return style


def _forget_the_template(document: Document) -> None:
    """python-docx starts from a file of its own, with an author, dates, a thumbnail and an old version of Word."""
    properties = document.core_properties._element
    for child in list(properties):
        properties.remove(child)
    relationships = document.part.package.rels
    for key, relationship in list(relationships.items()):
        if relationship.reltype in (RELATIONSHIP_TYPE.THUMBNAIL, RELATIONSHIP_TYPE.EXTENDED_PROPERTIES):
            del relationships[key]
    for setting in document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), _WORD_VERSION)
