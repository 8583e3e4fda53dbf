"""Changing a plan by hand, and keeping what the planner has fixed. Each edit gives a new plan."""
