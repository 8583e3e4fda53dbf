"""How likely the plan is to hold, and safer plans."""
