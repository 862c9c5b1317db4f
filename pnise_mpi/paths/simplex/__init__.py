"""Routes with one objective, or with three to six, pruned over regions of the weights."""
