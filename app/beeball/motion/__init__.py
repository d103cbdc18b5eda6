"""The steering vocabulary: vectors, local frames, random streams, neighbours, bounds and measures."""
