"""Lines that are not the run's own routes: reading, pricing and proposing them."""
