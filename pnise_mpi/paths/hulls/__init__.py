"""Every corner inside a narrow corridor, from one search."""
