"""On random, simulated studies, each sentence of a comparison agrees with the tables under it."""

import re

import numpy as np
import pytest

from survey_app.report.sections.groups import comparison, site_panels
from survey_app.report.sections.groups.verdict import findings
from tests.helpers import report

NUMBER = r"[+−]?\d+\.\d+"


def random_study(seed):
    """Groups of unlike sizes and richness, with gaps, and with or without years, effort, observers and counts."""
    rng = np.random.default_rng(seed)
    shares, years = rng.lognormal(0, 1, 40), rng.choice([1, 1, 1, 2, 5])
    recur, has_effort, has_observers, is_presence = rng.random(4) < (0.4, 0.4, 0.3, 0.2)
    rows = [["Habitat", "Site", "Date", "Minutes", "Observer", "Species", "Count"]]
    for habitat in ["Wood", "Fen", "Heath", "Park"][: rng.integers(2, 5)]:
        pool = shares * (rng.random(40) < rng.choice([0.3, 0.6, 1]))
        for site, year, visit in np.ndindex(rng.integers(2, 7), years, rng.integers(1, 4)):
            minutes = rng.integers(20, 60) if has_effort else 30
            labels = [habitat, f"{'' if recur else habitat}site{'ABCDEFG'[site]}", f"{2018 + year}-06-0{visit + 1}"]
            labels += [minutes, rng.choice(["Al", "Bo"]) if has_observers else "Al"]
            counts = rng.poisson(pool * minutes / 60) * (rng.random() < 0.9)
            rows += [[*labels, f"Taxon {i:03}", counts[i]] for i in np.flatnonzero(counts)]
    by = ["Habitat"] if years == 1 else [["Habitat"], ["year"], ["Habitat", "year"]][rng.integers(3)]
    return report(rows, by=by, incidence=bool(is_presence), unit=["Habitat", "Site", "each day"])


def printed(panel):
    return panel.text_table().replace("^-", "−", regex=True)


@pytest.mark.parametrize("seed", range(30))
def test_each_sentence_agrees_with_its_table(seed):
    found = random_study(seed)
    tables = {panel.key: printed(panel) for panel in site_panels.site_panels(found) if panel.table is not None}
    said = findings(found)
    assert said
    for paragraph in said:
        for limits in re.findall(rf"95% limits ({NUMBER} to {NUMBER})", paragraph):
            rows = tables["tests"][tables["tests"]["95% limits"] == limits]
            quoted = [float(text.replace("−", "-")) for text in re.findall(NUMBER, paragraph)]
            estimates = rows["Estimate"].str.replace("−", "-").astype(float)
            rounding = 0.051
            if "the difference has" in paragraph:  # it gives two changes, and not the difference between them
                quoted, rounding = [quoted[0] - quoted[1]], 0.101
            assert np.abs(np.subtract.outer(quoted, estimates.to_numpy())).min() < rounding
            assert ("no" if re.search("cannot tell whether", paragraph) else "yes") in set(rows["Clear"])
        if ends := re.search(rf"(\w+) had the most species \(({NUMBER})\) and (\w+) the fewest, ", paragraph):
            if "per site" in paragraph.lower():
                means = tables["per-site"].set_index("Group")["Mean (alpha)"].astype(float)
            else:
                means = printed(comparison.equal_coverage_panel(found)).set_index("Group")["Richness"].astype(float)
            assert means[ends[1]] == float(ends[2]) == means.max()
            assert means[ends[3]] == means.min()
            # Once rounded, the two means and their difference need not add up, so the lower mean is not quoted.
            assert len(re.findall(NUMBER, paragraph)) == 4
        if "per-site" in tables and (rests := re.match(r"This rests on ([^.]*)", paragraph)):
            sites = tables["per-site"].set_index("Group")["Sites"].astype(int)
            if each := re.search(r"(\d+)(?: to (\d+))? sites? in each", rests[1]):
                assert (int(each[1]), int(each[2] or each[1])) == (sites.min(), sites.max())
            for number, group in re.findall(r"(\d+)(?: sites?)? in (Wood|Fen|Heath|Park)", rests[1]):
                assert sites[group] == int(number)
