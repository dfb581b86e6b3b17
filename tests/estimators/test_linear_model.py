"""The model on fixed, invented cases. The expected figures are those of statsmodels 0.15.0, by the call named."""

from dataclasses import replace

import numpy as np
import pytest

from survey_app.estimators.linear_model import Model, with_limits

FIGURES = ["estimate", "error", "freedom", "p_value", "low", "high"]
IN_BLOCKS = [12, 15, 19, 9, 14, 13, 21, 22, 30, 7, 12], "abcabcabcab", "11122233344"


def codes(letters):
    return np.unique(list(letters), return_inverse=True)[1]


def indicators(letters):
    return np.eye(len(set(letters)))[codes(letters)]


def model(richness, terms, level, spread=None, **causes):
    spread = codes(spread or "x" * len(richness))
    causes = {name: np.array(values, dtype=float)[:, None] for name, values in causes.items()}
    return Model(np.array(richness, dtype=float), terms, codes(level), spread, causes, np.zeros(len(richness)))


def figures(fitted, *contrasts, left_out=()):
    return with_limits(fitted.test(np.array(contrasts, dtype=float), left_out)).loc[0, FIGURES].tolist()


def test_separate_sites_get_welchs_test():
    """CompareMeans(b, a).ttest_ind(usevar="unequal") and tconfint_diff."""
    fitted = model([10, 14, 9, 20, 31, 17, 25], indicators("aaabbbb"), "xxxxxxx", "aaabbbb")
    assert figures(fitted, [-1, 1]) == pytest.approx([12.25, 3.4247871, 4.27918206, 0.02073682, 2.98100087, 21.518999])


def test_blocks_with_a_missing_plot():
    """ols("y ~ group + block")."""
    richness, group, block = IN_BLOCKS
    expected = [6.91666667, 1.65621724, 5, 0.00868694, 2.65922471, 11.17410863]
    assert figures(model(richness, indicators(group), block), [-1, 0, 1]) == pytest.approx(expected)


def test_an_observer_is_a_further_term():
    """ols("y ~ group + block + observer")."""
    richness, group, block = IN_BLOCKS
    fitted = model(richness, indicators(group), block, Observer=[0, 1, 0, 1, 1, 0, 0, 0, 1, 0.5, 0])
    expected = [7.11754685, 1.50452034, 4, 0.00909889, 2.94032871, 11.29476499]
    assert figures(fitted, [-1, 0, 1]) == pytest.approx(expected)
    assert (fitted.allowed_for, fitted.confounded_with(np.array([[-1.0, 0, 1]]))) == (["Observer"], [])


@pytest.mark.parametrize(
    ("spread", "expected"),
    [
        (None, [-7, 2.21359436, 5, 0.02503102, -12.69022546, -1.30977454]),
        ("ccciiii" * 2, [-7, 2.04124145, 4.87012987, 0.01944441, -12.289545, -1.710455]),
    ],
    ids=["ols of y ~ site + after + after:impact", "Welch's test of the sites' changes"],
)
def test_before_and_after_with_controls(spread, expected):
    richness = [20, 25, 18, 30, 22, 27, 19, 19, 26, 15, 21, 10, 20, 15]
    terms = indicators("ccciiii" * 2) * np.repeat([1, 2], 7)[:, None]
    assert figures(model(richness, terms, "abcdefg" * 2, spread), [-1, 1]) == pytest.approx(expected)


def test_a_trend_takes_the_widest_of_its_limits():
    """ols("y ~ site + year"), and the same without each site (error 0.215) and without each year (0.634)."""
    site, year = "aaaaabbbbccccdd", np.array([1, 2, 3, 4, 5, 2, 3, 4, 5, 1, 2, 3, 5, 4, 5])
    fitted = model([30, 27, 29, 22, 23, 18, 19, 13, 15, 41, 33, 36, 30, 12, 13], 1.0 * year[:, None], site)
    by_residuals = [-1.89690722, 0.46658341, 10, 0.00226637, -2.93651983, -0.8572946]
    assert figures(fitted, [1], left_out=[codes(site)]) == pytest.approx(by_residuals)
    assert figures(fitted, [1], left_out=[codes(site), year])[:3] == pytest.approx([-1.89690722, 0.63365317, 4])


def test_a_cause_that_goes_with_the_groups_leaves_no_test():
    fitted = model([10, 14, 9, 20, 31, 24], indicators("aaabbb"), "xxxxxx", Method=[0, 0, 0, 1, 1, 1], Team=[0, 1] * 3)
    test = with_limits(fitted.test(np.array([[-1.0, 1]]))).iloc[0]
    assert (test["estimate"], test["confounded"], test["clear"]) == (pytest.approx(14), True, False)
    assert fitted.confounded_with(np.array([[-1.0, 1]])) == ["Method"]


def test_three_sites_that_agree_by_chance_claim_nothing():
    *_, low, high = figures(model([5, 7, 9, 4, 6, 8], indicators("aaabbb"), "123123"), [1, -1])
    assert low < 0 < high


def test_a_bias_of_one_group_widens_the_limits_and_one_of_both_does_not():
    fitted = model([10, 14, 9, 20, 31, 17, 25], indicators("aaabbbb"), "xxxxxxx", "aaabbbb")
    errors = [figures(replace(fitted, bias=2.0 * bias), [-1, 1])[1] for bias in (codes("aaabbbb"), np.ones(7))]
    assert errors == pytest.approx([np.hypot(3.4247871, 2), 3.4247871])


def test_more_tests_raise_each_p_value():
    richness, group, block = IN_BLOCKS
    p_value = figures(model(richness, indicators(group), block), [-1, 0, 1], [-1, 1, 0], [0, -1, 1])[3]
    assert p_value == pytest.approx(3 * 0.00868694)
