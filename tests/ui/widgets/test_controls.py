from streamlit.testing.v1 import AppTest

from tests.support.pages import late_click


def script():
    from functools import partial

    import streamlit as st

    from vrpcore.ui.widgets.controls import bound, paged

    state = st.session_state
    store = partial(state.__setitem__, "vans")
    bound(st.number_input, "Vans", "field", state.setdefault("vans", 3), store, step=1)
    st.text(str(paged(range(25), 10, "rows", "Stops")))


def test_a_bound_widget_is_replaced_only_when_its_value_is_changed_elsewhere():
    page = AppTest.from_function(script).run()
    first = page.number_input[0].id
    page.number_input[0].set_value(4).run()
    assert (page.session_state["vans"], page.number_input[0].id) == (4, first)
    page.session_state["vans"] = 9
    page.run()
    assert page.number_input[0].value == 9
    assert page.number_input[0].id != first


def test_a_page_of_items_says_which_they_are():
    page = AppTest.from_function(script).run()
    assert (page.caption[0].value, page.text[0].value) == ("Stops 1 to 10 of 25", "range(0, 10)")


def test_a_browser_that_repeats_a_replaced_widget_does_not_bring_its_value_back():
    page = AppTest.from_function(script).run()
    page.number_input[0].set_value(4).run()
    click = late_click(page)
    page.session_state["vans"] = 9
    page.run()
    assert not click().exception
    assert page.session_state["vans"] == 9


def test_what_was_typed_into_a_widget_just_before_it_was_replaced_counts():
    page = AppTest.from_function(script).run()
    field = page.number_input[0]
    typed = page._tree.get_widget_states()
    next(state for state in typed.widgets if state.id == field.id).double_value = 4
    page.session_state["vans"] = 9
    page.run()._run(typed)
    assert page.session_state["vans"] == 4
