"""What the pages and the report show, worked out without Streamlit."""
