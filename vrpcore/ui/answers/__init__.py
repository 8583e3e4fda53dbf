"""Answers to questions that take more than one plan: on the page, in a link, in the report."""
