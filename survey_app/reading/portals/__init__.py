"""The exports of data portals and recorders, such as eBird, GBIF and BirdNET, which are known by their headers.

To add an export:

1. Add a `Portal` to `PORTALS` in `known_exports.py`, on the model of iNaturalist's. It is data, and needs no code. The
   first description that fits a table is used, so put yours before any more general one, such as Darwin Core.
2. If it is downloaded as a zip with other tables in it, give the name of the sightings' file as `member`. Only if
   several of its files must be joined, write a module in `zips/` and call it from `zips/zip_tables.py`.
3. Test it on a few made-up rows in tests/reading/portals/test_exports.py, and list it in docs/known-exports.md.
"""
