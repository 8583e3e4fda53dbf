"""How likely a plan is to hold, and what safer plans cost."""
