"""The ranks of one node sharing memory, and lending a hand with each other's searches."""
