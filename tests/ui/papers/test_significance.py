import pytest

from vrpcore.ui.papers.significance import Finding, paired_test, variance_test


def test_the_paired_t_test():
    # Differences of 1, 2 and 3: a mean of 2, and a standard error of 1 ÷ √3.
    assert paired_test([11, 22, 33], [10, 20, 30]) == pytest.approx((2 * 3**0.5, 0.0742), abs=1e-4)
    assert paired_test([1, 2], [0, 1]) is None


def test_the_analysis_of_variance():
    # A mean square of 12 between the groups, and of 1 within them.
    assert variance_test([[1, 2, 3], [3, 4, 5], [5, 6, 7]]) == pytest.approx((12, 0.008))
    assert variance_test([[1], [2], [3]]) is None


def test_a_finding_is_judged_at_the_level_given():
    found = Finding(2.5, 0.02)
    assert found.text() == "t = 2.50, p = 0.02"
    assert (found.verdict(0.05), found.verdict(0.01)) == (
        "significant at 5%",
        "not significant at 1%",
    )
