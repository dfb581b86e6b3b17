"""A whole survey in one file: a zip of its original files, its saved choices and a manifest.

The page keeps surveys in this form, and users send them to each other. So a change needs a new version, and
tests/formats holds one of each.
"""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from survey_app.model.survey import SurveyError
from survey_app.options import Options
from survey_app.reading.cells import limits
from survey_app.reading.cells.sources import Source
from survey_app.reading.choices.file import as_choices, choices_text

SUFFIX, FORMAT = ".survey", 1
_MANIFEST, _CHOICES = "survey-app.json", "choices.json"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, LookupError, TypeError, ValueError)


@dataclass(frozen=True)
class SurveyFile:
    """`name` is empty until the user gives one. The `sources` are read as uploads are, under the saved `choices`."""

    name: str
    sources: Sequence[Source]
    choices: Source

    @classmethod
    def of(cls, name: str, sources: Sequence[Source], options: Options) -> "SurveyFile":
        """The survey need not be readable. Its choices need no fingerprints, since their cells travel with them."""
        choices = [*as_choices(options, spare=dict(options.rename)), *options.saved]
        return cls(name, sources, Source(_CHOICES, choices_text(choices, [source.name for source in sources])))

    def write(self, output: IO[bytes], compression: int = zipfile.ZIP_STORED) -> None:
        members = {}
        for number, source in enumerate(self.sources, 1):
            members[source.name] = f"files/{number}-" + re.sub(r"[^\w .()-]", "_", source.name)
        manifest = {"format": FORMAT, "name": self.name, "files": members}
        with zipfile.ZipFile(output, "w", compression) as archive:
            archive.writestr(_MANIFEST, json.dumps(manifest, indent=2))
            archive.writestr(_CHOICES, self.choices.data)
            for source in self.sources:
                archive.writestr(members[source.name], source.data)

    def compressed(self) -> bytes:
        output = io.BytesIO()
        self.write(output, zipfile.ZIP_DEFLATED)
        return output.getvalue()


def lone_survey_file(sources: Sequence[Source]) -> SurveyFile | None:
    """What the files hold, if they are one survey file. Among others, its choices might be meant for all or none.

    One that is damaged may be known only by its name, and must not be read as a plain zip, without its choices.
    """
    for source in sources:
        members = []
        with suppress(*_DAMAGE):
            members = zipfile.ZipFile(io.BytesIO(source.data)).namelist()
        if _MANIFEST not in members and not source.name.lower().endswith(SUFFIX):
            continue
        if len(sources) > 1:
            raise SurveyError(f"{source.name} is a whole survey. Open it alone, and then add other files on the page.")
        return read_survey_file(source.name, io.BytesIO(source.data))
    return None


def read_survey_file(label: str, file: Path | IO[bytes]) -> SurveyFile:
    with opened(label, file) as (archive, name, members):
        if sum(archive.getinfo(member).file_size for member in members.values()) > limits.UNPACKED_BYTES:
            raise limits.too_large(label, "1 GB unpacked")
        sources = [Source(file_name, _member(label, archive, member)) for file_name, member in members.items()]
        return SurveyFile(name, sources, Source(label, _member(label, archive, _CHOICES)))


@contextmanager
def opened(label: str, file: Path | IO[bytes]) -> Iterator[tuple[zipfile.ZipFile, str, dict[str, str]]]:
    """The zip, the survey's name, and the member that holds each of its files, which are not yet read."""
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = json.loads(_member(label, archive, _MANIFEST))
            if (version := manifest["format"]) > FORMAT:
                raise SurveyError(f"{label} was saved by a newer survey-app, in format {version}. Update the app.")
            name, members = manifest["name"], manifest["files"]
            if not isinstance(members, dict) or not members:
                raise ValueError("no files")
            "".join([name, *members]).encode()  # fails on all but whole text
            yield archive, name, members
    except SurveyError:
        raise
    except OSError as error:
        raise SurveyError(f"{label} cannot be opened: {error.strerror}.") from None
    except _DAMAGE:
        raise SurveyError(f"{label} is damaged. Use another copy of it, or upload the survey's own files.") from None


def _member(label: str, archive: zipfile.ZipFile, name: str) -> bytes:
    """No more is unpacked than the zip declares. Python cannot hold to that with other kinds of compression."""
    member = archive.getinfo(name)
    limits.check_file(f"{label}: {name}", member.file_size)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("another compression")
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)  # reading past the end checks the checksum
