"""Where the shipped files are: inside the package in a wheel, beside it in a checkout."""

from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_IN_WHEEL = (_PACKAGE / "data").is_dir()

DATA = (_PACKAGE if _IN_WHEEL else _PACKAGE.parent) / "data"
STREAMLIT_CONFIG = _PACKAGE / "ui" / ".streamlit" / "config.toml"
ENTRY_SCRIPT = _PACKAGE / "ui" / "app.py"

try:
    VERSION = version("survey-app")
except PackageNotFoundError:
    VERSION = "(not installed)"
