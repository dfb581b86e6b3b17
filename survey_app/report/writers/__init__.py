"""What a report is saved as: text, JSON, HTML, workbooks and drawings."""
