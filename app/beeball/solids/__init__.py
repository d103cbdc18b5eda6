"""The geometry of solids: where they stand, and how far any point is from the nearest."""
