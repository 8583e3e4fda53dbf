"""The board beside the map, on which a plan is changed by hand."""
