"""Writing files so that users' text stays text, and the same content gives the same bytes."""

import csv
import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

# Every file bears this date.
EPOCH = dt.datetime(2000, 1, 1)
# All that XML 1.0 forbids: most control characters, two non-characters, and the lone surrogates by which Python keeps
# the undecodable bytes of a file's name.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def writable(text: str) -> str:
    """The text with U+FFFD for each forbidden character. Dropping them could give two groups the same name."""
    return _FORBIDDEN.sub("\ufffd", text)


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name, EPOCH.timetuple()[:6])
            member.external_attr = 0o644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that a spreadsheet would run as a formula gets an apostrophe."""

    def safe(value: Any) -> Any:
        if isinstance(value, str):
            return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
        return "" if pd.isna(value) else value

    output = io.StringIO()
    csv.writer(output).writerows(map(safe, row) for row in [table.columns, *table.itertuples(index=False)])
    return output.getvalue().encode("utf-8-sig", "replace")


def renames_csv(pairs: Iterable[tuple[str, str]]) -> bytes:
    return csv_bytes(pd.DataFrame(list(pairs), columns=["from", "to"]))
