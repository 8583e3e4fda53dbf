from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.random_plans import random_day
from vrpcore.ui.upload.kept_setup import _without_customers
from vrpcore.ui.upload.setup import PARTS, with_parts


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.integers(0, 999), st.integers(0, 999))
def test_a_setup_without_its_customers_gives_the_next_list_the_same(first, second):
    earlier, new = random_day(first)[0], random_day(second)[0]
    bare = _without_customers(earlier)
    assert not {c.id for c in bare.customers} & {c.id for c in earlier.customers}
    assert with_parts(new, bare, PARTS) == with_parts(new, earlier, PARTS)
