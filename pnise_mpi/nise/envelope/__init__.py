"""The search over weights for one objective, or for three and more."""
