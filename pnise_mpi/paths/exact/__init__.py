"""Dijkstra's algorithm in float64, and the routes that its labels hold."""
