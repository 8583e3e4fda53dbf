"""Planning on the road network of an OSRM server."""
