"""Reading only a window of a raster, and proving that it holds every best route."""
