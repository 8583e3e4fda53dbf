"""A browser that is a page behind sends the widgets of a list that is no longer open."""

from streamlit.testing.v1 import AppTest

from tests.support.pages import late_click


def review_alone():
    """Not a whole page: under AppTest that ends in `st.stop`, which removes no widget."""
    import streamlit as st

    from vrpcore.ui.state.day import Upload
    from vrpcore.ui.state.visitor import visitor
    from vrpcore.ui.upload.reading import take
    from vrpcore.ui.upload.reviewing import review

    if name := st.session_state.pop("next", None):
        take(Upload(name, b"Name,Lat,Lon,Weight\nA,40.4,-3.7,5\nB,40.5,-3.6,6\n"))
    review(visitor().workspace.day("upload"))


def test_the_last_list_is_not_opened_again(monkeypatch, tmp_path):
    monkeypatch.setenv("VRPCORE_DATA", str(tmp_path))
    page = AppTest.from_function(review_alone, default_timeout=60)
    page.session_state["next"] = "monday.csv"
    click = late_click(page.run())
    assert all((page.selectbox, page.text_input, page.file_uploader))
    page.session_state["next"] = "tuesday.csv"
    page.run()
    assert not click().exception
    assert page.session_state["visitor"].workspace.day("upload").upload.name == "tuesday.csv"
