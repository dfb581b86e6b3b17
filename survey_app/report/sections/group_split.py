"""How the groups were split, where that is not as the whole survey was."""

from survey_app.phrases import counted
from survey_app.report.model import Report


def group_split_sentence(report: Report) -> str:
    size = report.options.group_first
    return f"Each group's first sample was its first {counted(size, report.whole.noun)}." if size else ""
