"""From the bytes of a user's files to a `Survey`.

reader.py runs the stages in order: files/ (through opening.py), portals/, layout/, records/, design/ and groupings/.
With several files, parts/ first tries those stages on each, to settle which count and which are the follow-up.
No stage imports a later one. It returns a `Reading` (reading.py), with the questions that matter (questions.py).

arguments.py starts the reader from a call or a command, choices/ saves and restores its options, interactive/ serves
the page's view of a sheet, and explain.py prints why a file was read as it was.
"""
