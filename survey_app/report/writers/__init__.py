"""The export formats. exports.py lists them, and each as_*.py writes one. The other files draw charts and fill sheets.

To add an export format:

1. Write a function from a `Report` to text or bytes, in a new as_*.py. For tables, start from `table_panels` in
   sections/contents.py. For a document, do as as_word.py does. Escape users' text, so that it cannot become markup or
   a formula. A whole report must hold its files' checksums, its command and the citation.
2. Add it to `EXPORTS`, in exports.py. That gives it a `--format`, `SurveyReport.save` and the tests that all exports
   share. With an `about`, it also has a button on the Export tab.
3. Add it to docs/exports.md.
"""
