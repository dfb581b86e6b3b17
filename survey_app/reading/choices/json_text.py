"""The JSON in a file that may have been edited by hand, with the place of each key and of each fault."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells.sources import Source


@dataclass(frozen=True)
class Key:
    """A key of some object. `parents` are the keys that lead to that object, the outermost first."""

    name: str
    parents: tuple[str, ...]
    holds_object: bool
    holds_text: bool


def read_json(source: Source) -> tuple[Any, list[Key]]:
    """The content, and its keys at every depth. A code page is not guessed, since that could garble a species' name."""
    try:
        content = json.loads(source.data)
        json.dumps(content, ensure_ascii=False).encode()  # fails on a \u code that is half a character
        pairs = json.loads(source.data, object_pairs_hook=tuple)  # a dict would drop a repeated key in silence
        return content, list(_keys(source.name, pairs, ()))
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(error.encoding, "replace").count("\n") + 1
        fault = f", line {line} is not {error.encoding.upper()}. Open the file in a text editor, and save it as UTF-8."
    except UnicodeEncodeError as error:
        code = ord(error.object[error.start])
        fault = f" is damaged at the code \\u{code:x}, which is only half a character. Retype that text."
    except json.JSONDecodeError as error:
        fault = (
            f" is damaged at line {error.lineno}, column {error.colno}. Retype that line, or save the choices again."
        )
    except SurveyError:
        raise
    except (ValueError, RecursionError):
        fault = " is damaged: a number is too long, or brackets are too deep. Save the choices again."
    raise SurveyError(source.name + fault)


def _keys(file: str, value: Any, parents: tuple[str, ...]) -> Iterator[Key]:
    """`value` holds each object as a tuple of its pairs. A repeated key is refused."""
    if isinstance(value, list):
        for item in value:
            yield from _keys(file, item, parents)
    elif isinstance(value, tuple):
        seen = set()
        for name, item in value:
            if name in seen:
                where = f"inside {quoted(parents[-1])}" if parents else "in its outermost braces"
                raise SurveyError(
                    f"{file} repeats {quoted(name)} {where}, so one would be lost. "
                    "Keep one of them. An option that takes several values has them in one list."
                )
            seen.add(name)
            yield Key(name, parents, holds_object=isinstance(item, tuple), holds_text=isinstance(item, str))
            yield from _keys(file, item, (*parents, name))
