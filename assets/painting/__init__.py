"""The pictures on scenery: patterns, plants and skylines."""
