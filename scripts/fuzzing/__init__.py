"""The differential trial. Start it with scripts/fuzz."""
