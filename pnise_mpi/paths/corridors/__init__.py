"""Pruning: the nodes that an interval can still use, and the searches that narrow them."""
