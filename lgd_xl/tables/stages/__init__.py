"""Panels, matrices, paths and books for the stage models, and their results as tables."""
