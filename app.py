"""The dashboard's entry point: `streamlit run app.py`."""

from vrpcore.ui import shell

shell.navigate()
