"""The manifolds, all of which the top of the package exports."""
