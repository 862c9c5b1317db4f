"""Rasters and graphs as networks of nodes and arcs, and parts of them."""
