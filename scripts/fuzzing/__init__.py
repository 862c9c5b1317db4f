"""The differential trial, which uses only the public interface. Start it with scripts/fuzz."""
