"""How large an input may be. Each limit is checked before the memory for it is spent."""

from survey_app.model.survey import SurveyError

FILE_BYTES = 200 * 2**20  # the page's server puts its host's upload limit here
UNPACKED_BYTES = 2**30
ROWS = 5_000_000
COLUMNS = 200_000
CELLS = 200_000_000
LINE_BYTES = 20 * 2**20
SPECIES = 100_000
GROUPS = 2_000


def too_large(name: str, what: str) -> SurveyError:
    return SurveyError(f"{name} is past the limit of {what}. Split it, or export only the rows and columns you need.")


def check_file(name: str, size: int) -> None:
    if size > FILE_BYTES:
        raise too_large(name, f"{FILE_BYTES // 2**20:,} MB a file")


def check_grid(name: str, rows: int, columns: int) -> None:
    if rows > ROWS + 1:  # the header is no row of data
        raise too_large(name, "5 million rows")
    if rows * columns > CELLS:
        raise too_large(name, "200 million cells")


def check_spellings(name: str, spellings: int) -> None:
    """An early check, before any work is done on each name. Some spellings may yet turn out to be one species."""
    if spellings > 2 * SPECIES:
        raise too_large(name, "100,000 species")
