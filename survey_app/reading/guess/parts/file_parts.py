"""What each of a survey's files is to it."""

from dataclasses import dataclass, field, replace
from typing import Any

from survey_app.model.survey import Ints, Notice, Question
from survey_app.options import OF_A_SHEET, Options
from survey_app.reading.cells.cell_references import Place


@dataclass(frozen=True, eq=False)
class FileParts:
    """All files go by their names.

    Attributes
    ----------
    counted : the files of sightings that are read, in order.
    follow_up : those of them that are the follow-up. With none, they are pooled.
    guessed : whether the follow-up, or the lack of one, was left to the reader.
    held_by : each file that is not read, with the one that holds its sightings.
    unread : each uploaded file that cannot be read, with the reason.
    repeated : the addresses of a counted sheet's entries that are counted in another file.
    mended : those of a follow-up's entries that are the first sample, since they correct that file's.
    """

    counted: list[str]
    follow_up: list[str] = field(default_factory=list)
    guessed: bool = False
    held_by: dict[str, str] = field(default_factory=dict)
    unread: dict[str, str] = field(default_factory=dict)
    repeated: dict[Place, Ints] = field(default_factory=dict)
    mended: dict[Place, Ints] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)

    @property
    def left_out(self) -> list[str]:
        return [*self.held_by, *self.unread]

    def stated_in(self, options: Options) -> Options:
        """Options that say all this outright, and so give the same survey from the counted files in their order."""
        prefixes = tuple(f"{name}!" for name in self.left_out)
        stated: dict[str, Any] = {"follow_up_files": tuple(self.follow_up), "file_order": ()}
        for name in OF_A_SHEET:
            stated[name] = tuple(text for text in getattr(options, name) if not text.startswith(prefixes))
        if options.cells and options.cells.startswith(prefixes):
            stated["cells"] = None
        is_first_sample = options.first_files and not self.follow_up and not self.guessed and "file" not in options.by
        stated["first_files"] = tuple(self.counted) if is_first_sample else ()
        if len(self.counted) > 1 and not self.follow_up:
            stated["pool"] = not options.no_phases
        elif self.held_by:  # it was said of the files, and must not pool the sheets of the one that is left
            stated["pool"] = False
        return replace(options, **stated)
