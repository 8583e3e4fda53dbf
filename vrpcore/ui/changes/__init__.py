"""The controls with which a visitor puts a change together, for a question or a sweep."""
