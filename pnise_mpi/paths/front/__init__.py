"""The search for unsupported routes. docs/method-front.md explains why it is exact."""
