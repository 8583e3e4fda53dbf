"""Where places, legs and streets lie on a map, and the map as a drawing."""
