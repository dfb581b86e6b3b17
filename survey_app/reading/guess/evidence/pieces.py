"""Gathers the pieces of evidence, so that a new one needs only its function and its row in weights.py."""

from collections.abc import Callable
from inspect import getmembers, isfunction
from types import ModuleType
from typing import Any


def public_functions(*modules: ModuleType) -> dict[str, Callable[..., Any]]:
    """The functions that these modules define, and do not merely import, by name."""
    return {
        name: function
        for module in modules
        for name, function in getmembers(module, isfunction)
        if function.__module__ == module.__name__ and not name.startswith("_")
    }
