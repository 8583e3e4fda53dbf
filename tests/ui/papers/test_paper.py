import pytest

from vrpcore.examples.experiments import Experiment
from vrpcore.ui.papers import paper
from vrpcore.ui.server.jobs import Job, Stopped


def test_a_case_that_stop_cuts_short_is_dropped():
    job = Job()

    def measure(solve, number):
        if number == 2:
            job.stop.set()
        return {"square": number**2}

    cases = [{"number": number} for number in range(4)]
    with pytest.raises(Stopped):
        paper.measure(job, Experiment("squares", list, measure), cases)
    assert job.result == [{"number": 0, "square": 0}, {"number": 1, "square": 1}]


@pytest.mark.parametrize("page", ["completion", "pickup", "fleet", "depots", "traffic"])
def test_how_it_works_says_where_we_differ(app, page):
    test = app(page, **{f"tab-{page}": "How it works"})
    (box,) = (each for each in test.expander if each.label == "Where we differ from the paper")
    assert "paper" in box.markdown[0].value
