"""Default by loan age: vintage curves and the discrete-time hazard."""
