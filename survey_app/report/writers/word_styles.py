"""An empty Word document with the report's styles, so that a user can restyle all of it from Word's gallery."""

from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

TABLE, TABLE_TEXT, TABLE_NUMBER = "Report Table", "Table Text", "Table Number"
KEY_FIGURE, NOTE, PICTURE, BREAK = "Key Figure", "Note", "Picture", "Section Break"
# A table has no space of its own below it, so an empty paragraph follows.
GAP = TABLE_TEXT
OF_PARAGRAPHS = {"body": "Normal", "lead-in": "Lead-in", "subheading": "Heading 2", "warning": "Warning"}
OF_PARAGRAPHS |= {"bullet": "List Bullet", "reference": "Bibliography"}

# Every system has Arial or a font of the same widths, so that tables fit everywhere as document.py expects.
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
# Each style's size of type and the space before and after it, in points, and then the rest of its paragraph format.
_STYLES: dict[str, tuple[float, float, float, dict[str, Any]]] = {
    "Normal": (10, 0, 7, {"line_spacing": 1.12}),
    "Title": (22, 0, 10, {}),
    "Subtitle": (10, 0, 2, {"left_indent": Mm(28), "first_line_indent": Mm(-28)}),
    "Heading 1": (14, 16, 5, {}),
    "Heading 2": (11, 10, 4, {}),
    "Lead-in": (10, 0, 7, {"keep_with_next": True}),
    "Caption": (9, 4, 10, {"keep_together": True}),
    "List Bullet": (8.5, 0, 3, {}),
    "Footer": (8.5, 0, 0, {"alignment": WD_ALIGN_PARAGRAPH.CENTER}),
    "Warning": (9, 0, 5, {"left_indent": Mm(5)}),
    "Bibliography": (9, 0, 4, {"left_indent": Mm(7), "first_line_indent": Mm(-7)}),
    BREAK: (1, 0, 0, {}),
    NOTE: (8.5, 4, 10, {}),
    KEY_FIGURE: (17, 1, 1, {}),
    TABLE_TEXT: (8, 1.5, 1.5, {"line_spacing": 1}),
    TABLE_NUMBER: (8, 1.5, 1.5, {"line_spacing": 1, "alignment": WD_ALIGN_PARAGRAPH.RIGHT}),
    PICTURE: (10, 4, 0, {"line_spacing": 1, "alignment": WD_ALIGN_PARAGRAPH.CENTER, "keep_with_next": True}),
}
# The green ones are bold, and the rest are black.
_COLOURS = dict.fromkeys(("Title", "Heading 1", "Heading 2", KEY_FIGURE), _GREEN) | {"Subtitle": _GREY, "Footer": _GREY}


def styled_document() -> Document:
    document = docx.Document()
    _forget_the_template(document)
    for name, (size, before, after, layout) in _STYLES.items():
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
        style, colour = document.styles[name], _COLOURS.get(name, _BLACK)
        # The template's theme fonts would outrank ours, and its title has a blue rule.
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        style.font.name, style.font.size = _FONT, Pt(size)
        style.font.bold, style.font.color.rgb = colour == _GREEN, colour
        for setting, value in {"space_before": Pt(before), "space_after": Pt(after), **layout}.items():
            setattr(style.paragraph_format, setting, value)
    document.styles["Subtitle"].paragraph_format.tab_stops.add_tab_stop(Mm(28))
    document.styles.element.append(parse_xml(_TABLE_STYLE))
    return document


def _forget_the_template(document: Document) -> None:
    """python-docx starts from a file of its own, with an author, dates, a thumbnail and an old version of Word."""
    document.core_properties._element.clear()
    relationships = document.part.package.rels
    for key, relationship in list(relationships.items()):
        if relationship.reltype in (RELATIONSHIP_TYPE.THUMBNAIL, RELATIONSHIP_TYPE.EXTENDED_PROPERTIES):
            del relationships[key]
    for setting in document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), _WORD_VERSION)
