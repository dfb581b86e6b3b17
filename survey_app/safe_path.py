"""Keeps `python -m survey_app` from importing the user's own files. The package imports this before anything else.

Python puts the current folder first on its path, where a random.py or numpy.py would run in place of the real one.
By the time __main__.py runs, the package has imported them. A program that only imports the package keeps its path.
"""

import sys

# While Python looks for the module to run, argv holds "-m" in place of its name.
_STARTING = sys.argv[:1] == ["-m"] and sys.orig_argv[-len(sys.argv)].endswith(("survey_app", "survey_app.__main__"))

if _STARTING and not sys.flags.safe_path:
    del sys.path[0]
