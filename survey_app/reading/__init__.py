"""From the bytes of a user's files to a `Survey`. reader.py runs the stages in order, and none imports a later one.

    cells/      bytes to grids of cells (through opening.py)
    portals/    known exports, each a ready-made way to read
    recipe.py   what the user chose for one table, as plain data
    guess/      fills in what they left open: which files and sheets count, each column's role, the units and effort
    tables/     what guess/ hands on: a table with its columns' roles
    apply/      those tables to sightings, with an account of every row left out, and the sightings to a `Survey`

collecting.py makes the guesses that need the cells' values, each before it is applied. The result is a `Reading`
(reading.py), with the questions that matter (questions.py). words/ has the words of headers and labels.

arguments.py starts the reader from a call or a command, choices/ saves and restores its options and its recipe,
interactive/ serves the page's view of a sheet, and explain.py prints why a file was read as it was.
"""
