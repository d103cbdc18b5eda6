"""The steering vocabulary: local frames, random streams, neighbours, bounds and measures."""
