"""What whole cells mean, as patterns, in English, Spanish, Portuguese, French, German and Dutch."""

NUMBER = "'?[-+−]?(?:\\d[\\d.,'’ \u00a0\u202f]*|[.,]\\d+)(?:e[-+]?\\d+)? ?%?"
# Counts, each with a size in brackets, as divers write them: "1 (15), 2 (25)" is three fish.
SIZED = r"(?:\d+ *\( *[<>~]?\d[^()]{0,12}\)[ ,;+]*)+"
# Parts of one count, as of adults and young: "14+4" is 18.
ADDED = r"\d+(?: ?\+ ?\d+)+"
# A pivot table labels its empty cells “(blank)”, in Excel's own language.
_BLANK = r"\((?:blank|en blanco|vazio|em branco|vide|leer|leeg)\)"
MISSING = rf"na[._]?|<na>|n/a|n\.a\.|#n/a|nan|null|none|nil|nd|n\.d\.|\\N|[-–—.?]+|{_BLANK}"
DITTO = r"[\"”“„〃]|''|,,|do\.|ditto|dito|idem|id\."
PRESENT = r"[xх×]+|\+|[✓✔√•●*]|present|presente|présente?|aanwezig|vorhanden|many|several|yes|y|true|ja|oui|s[ií]|sim"
ABSENT = r"absent|absente|ausente|afwezig|no|n|false|nee|nein|non|não"
# Braun-Blanquet's classes, and amounts such as "<1" or "6-10 plants".
COVER_CLASS = r"[r+]|[1-5+r][abm]|(?:[<>~≤≥] ?\d+(?:[.,]\d+)?|\d+ ?- ?\d+)(?: ?%| [a-z]+)?"
# The DAFOR and SACFOR scales, as in LF for locally frequent, and P for present.
LETTER_CLASS = "l?[dafor]|[scp]"
# What is typed for a missing value. Such cells say nothing on whether their column holds counts.
NEGATIVE_CODES = (-9, -99, -999, -9999, -99_999)
MONTHS = (
    "jan|ene|jän",
    "feb|f[eé]v",
    "mar|m[äa]e?r|mrt|maa|mrz",
    "apr|abr|avr",
    "ma[yi]|mei",
    "jun|juin",
    "jul|juil",
    "aug|ago|ao[uû]",
    "sep|set",
    "o[ck]t|out",
    "nov",
    "d[eé][cz]|dic",
)
_MONTH = f"(?:{'|'.join(MONTHS)})[a-zéûç]{{0,7}}\\.?"
# As in 20210601. One such cell is a number, and only a whole row or column of them is dates.
_EIGHT_DIGITS = r"(?:1[89]|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])"
COMPACT_DATE = rf"'?{_EIGHT_DIGITS}(?:\.0)?"
# Entomologists write the month in Roman numerals, as in 5.vi.2013.
ROMAN_MONTHS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
ROMAN_DATE = rf"(\d\d?)[-./ ]+({'|'.join(ROMAN_MONTHS)})[-./ ]+(\d{{4}})"
DATE = (
    r"(?:\d{4}[-/.]\d{1,2}[-/.]\d{1,2}|\d{1,2}[-/.] ?\d{1,2}[-/.] ?(?:\d{4}|\d{2}))(?:[T ,/].*)?"
    f"|(?:[a-z]+,? )?(?:\\d{{1,2}}(?:st|nd|rd|th|er|\\.)?[-/ ]?(?:de )?{_MONTH}|{_MONTH} \\d{{1,2}}(?:st|nd|rd|th)?)"
    r",?[-/ ]?(?:de )?\d{2,4}(?:[T ,].*)?"
    f"|{_EIGHT_DIGITS}|{ROMAN_DATE}"
)
_SAMPLE = "site|plot|station|transect|quadrat|trap|point|sample|visit|survey|day|camera"
NUMBERED_SAMPLE = rf"(?:{_SAMPLE})[ _.-]?(?:\d+|[a-z]\d*)"
SAMPLE_LABEL = rf"{NUMBERED_SAMPLE}|[qtp][ _.-]?\d+|\d+|{DATE}"
_SEEN = "(?:seen|heard|caught|found|observed|recorded|detected|present)"
NOTHING_SEEN = (
    r"(?:none|nothing|no[ ._]?(?:birds?|animals?|species|fish|captures?|catch|sightings?|detections?|data|records?))"
    rf"(?: {_SEEN})?|no [a-z]+ {_SEEN}|empty|blank|nada|ningun[oa]|nenhuma?|rien|aucune?|nichts|keine|niets|geen"
)
