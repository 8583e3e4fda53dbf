"""The dashboard: the only part that imports Streamlit. A page starts from `workbench`."""
