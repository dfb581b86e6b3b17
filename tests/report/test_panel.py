import pytest

from survey_app.report.panel import shortened_apart


@pytest.mark.parametrize("most", [20, 34])
def test_shortened_names_stay_distinct_and_short(most):
    names = [f"Lowland mixed deciduous woodland, {part} side, surveyed in the spring" for part in ("north", "south")]
    short = shortened_apart([*names, "Fen"], most)
    assert ("north" in short[0], "south" in short[1], short[2]) == (True, True, "Fen")
    assert max(map(len, short)) <= most
