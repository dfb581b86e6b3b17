"""Which words of a report are scientific names, and so are set in italics."""

import re
from functools import cached_property

from survey_app.report.document import Span, Text
from survey_app.report.model import Report
from survey_app.taxa import known_names

# "Carex sp. 2" and "Sparisoma spp." have only their genus in italics, and "Tipulidae sp." has none.
_GENUS_ALONE = re.compile(r"([A-Z][a-z]+)( spp?\b.*)")
_ABOVE_GENUS = re.compile(r"(idae|inae|aceae|oidea|iformes|optera|ales)$")
_LATIN_ENDING = re.compile(r"([aeiosx]|um|on)$")


def scientific(name: str) -> Text:
    """A name that is known to be a scientific one."""
    if match := _GENUS_ALONE.fullmatch(name):
        genus, rest = match.groups()
        return Span(genus, italic=_is_genus(genus)), Span(rest)
    return (Span(name, italic=" " in name or _is_genus(name)),)


def _is_genus(word: str) -> bool:
    """A word that the index lacks is judged by its ending, which tells a rare genus from "Weasel"."""
    if ranks := known_names.ranks(word):
        return "genus" in ranks
    return bool(_LATIN_ENDING.search(word)) and not _ABOVE_GENUS.search(word)


class Italics:
    def __init__(self, report: Report) -> None:
        self._report = report

    @cached_property
    def _names(self) -> set[str]:
        """The scientific ones among the survey's names, both as they were written and as they are counted."""
        whole = self._report.whole
        names = {*whole.survey.names, *self._report.reading.sightings.naming.changes}
        scientific_names = set(filter(whole.is_scientific, names))
        if scientific_names:
            scientific_names |= set(filter(_GENUS_ALONE.fullmatch, names))
        return scientific_names

    def name(self, name: str) -> Text:
        return scientific(name) if name in self._names else (Span(name),)

    def prose(self, text: str) -> Text:
        """Of two names that start alike, such as a species and its subspecies, the longer is taken."""
        mentioned = sorted((name for name in self._names if name in text), key=len, reverse=True)
        if not mentioned:
            return (Span(text),)
        pieces = re.split(rf"(?<!\w)({'|'.join(map(re.escape, mentioned))})(?!\w)", text)
        return tuple(span for piece in pieces if piece for span in self.name(piece))
