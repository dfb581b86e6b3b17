"""Each public function says what it takes, and has an example that runs."""

import doctest
import inspect
import re

import pytest

import survey_app

PUBLIC = {name: getattr(survey_app, name) for name in survey_app.__all__}
FUNCTIONS = [name for name, thing in PUBLIC.items() if inspect.isfunction(thing)]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_examples_run(name):
    runner = doctest.DocTestRunner()
    for docstring in doctest.DocTestFinder().find(PUBLIC[name], globs={}):
        runner.run(docstring)
    assert runner.tries > 0
    assert runner.failures == 0


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_lists_the_parameters_in_order(name):
    section = re.search(r"Parameters\n-+\n(.*?)\n\n", inspect.getdoc(PUBLIC[name]), re.DOTALL)[1]
    listed = re.findall(r"^\**(\w+)", section, re.MULTILINE)
    assert listed == list(inspect.signature(PUBLIC[name]).parameters)
