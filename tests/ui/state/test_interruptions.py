import pytest
from streamlit.testing.v1 import AppTest


def script(protected):
    from contextlib import nullcontext

    import streamlit as st
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    from vrpcore.ui.state.interruptions import uninterrupted

    done = st.session_state["done"]
    with uninterrupted() if protected else nullcontext():
        get_script_run_ctx().yield_check.__self__.request_stop()
        st.session_state["done"].append("within")
    st.session_state.get("done")
    done.append("after")


@pytest.mark.parametrize(("protected", "expected"), [(False, []), (True, ["within"])])
def test_a_run_that_is_stopped_first_finishes_its_change(protected, expected):
    test = AppTest.from_function(script, args=(protected,), default_timeout=60)
    done = test.session_state["done"] = []
    test.run()
    assert done == expected
