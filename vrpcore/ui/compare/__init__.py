"""The Compare page: runs side by side, ready questions and sweeps."""
