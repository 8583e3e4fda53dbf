"""Changing a scenario, solving its variants so that they can be compared, and comparing them."""
