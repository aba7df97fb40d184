"""The mathematics: arrays in, frozen results out, and no knowledge of cells or files."""
