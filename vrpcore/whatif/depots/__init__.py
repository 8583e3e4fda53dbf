"""Which depots to open: candidate sites, the study of their sets, and its answer."""
