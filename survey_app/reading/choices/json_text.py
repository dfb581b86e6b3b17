"""The JSON in a file that may have been edited by hand, with the place of each fault."""

import json
from collections import Counter
from typing import Any

from survey_app.model.survey import SurveyError
from survey_app.phrases import quoted
from survey_app.reading.cells.sources import Source


def read_json(source: Source) -> Any:
    """A code page is not guessed, since that could garble a species' name."""
    try:
        content = json.loads(source.data, object_pairs_hook=_with_distinct_keys)
        json.dumps(content, ensure_ascii=False).encode()  # fails on a \u code that is half a character
        return content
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
    except SurveyError as error:
        fault = f" {error}"
    except (ValueError, RecursionError):
        fault = " is damaged: a number is too long, or brackets are too deep. Save the choices again."
    raise SurveyError(source.name + fault)


def _with_distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for name, times in Counter(name for name, _ in pairs).items():
        if times > 1:
            raise SurveyError(
                f"repeats {quoted(name)} within one pair of braces, so one would be lost. "
                "Keep one of them. An option that takes several values has them in one list."
            )
    return dict(pairs)
