"""A presence matrix, from its upload to its prediction."""

import math
from fractions import Fraction

from playwright.sync_api import expect

from survey_app import estimate_richness, predict_species
from tests.browser.steps import choose, enter, figure, open_tab, upload
from tests.helpers import text
from tests.report.sections.test_answer import TABLE

PRESENT = (TABLE > 0).astype(int)
ROWS = [["Quadrat", *PRESENT.columns], *([f"Q{i}", *row] for i, row in enumerate(PRESENT.to_numpy().tolist()))]


def test_move_the_split_of_a_presence_matrix_and_read_the_answer(visit):
    page = visit()
    upload(page, text(ROWS))
    expect(page.get_by_text("The trial split takes 10 of the 40 quadrats")).to_be_visible()
    expect(figure(page, "m3")).to_have_text(str(PRESENT[2::4].any().sum()))
    choose(page, "First sample", "The first n quadrats")
    expect(page.locator(".st-key-verdict")).to_contain_text("10 of the 40 quadrats, from the start")
    expect(figure(page, "m3")).to_have_text(str(PRESENT[:10].any().sum()))
    enter(page.get_by_role("spinbutton", name="n", exact=True), "11")

    n, m, r, s = 11, 29, PRESENT[:11].sum(), PRESENT[11:].sum()
    terms = {name: Fraction(m + 1, s[name] + 1) - Fraction(n + 1, r[name] + 1) for name in r.index[r > 0]}
    expect(page.locator(".st-key-figure-m3")).to_contain_text("n = 11 quadrats")
    expect(figure(page, "m3")).to_have_text(str(len(terms)))
    expect(figure(page, "m4")).to_have_text(f"{float(len(terms) + sum(terms.values()) / n):.1f}")
    enter(page.get_by_placeholder("Search"), "sp11")
    expect(page.get_by_text(f"sp11: r = {r['sp11']} and s = {s['sp11']}. Its wait")).to_be_visible()

    best, low, high = estimate_richness(PRESENT)
    assert best < 200 < high < 2000  # so that only the upper limit is shown in tens
    expect(figure(page, "best")).to_have_text(f"{best:.0f}")
    expect(page.locator(".st-key-figure-best")).to_contain_text(f"{low} to {math.ceil(high / 10) * 10}")
    open_tab(page, "Diversity")
    enter(page.get_by_label("Further effort, in quadrats"), "30")
    added, least, most = (value - PRESENT.any().sum() for value in predict_species(PRESENT, 30))
    limits = f"95% range {math.floor(least)} to {math.ceil(most)}"
    said = f"Another 30 quadrats would add about {added:.0f} species ({limits})."
    expect(page.get_by_role("tabpanel", name="Diversity")).to_contain_text(said)
    expect(page.locator(".st-key-chart-accumulation .scatterlayer .trace")).to_have_count(3)
