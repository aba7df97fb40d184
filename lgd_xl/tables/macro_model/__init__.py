"""The tables of the macro models: their inputs, the stored fit, its checks and its paths."""
