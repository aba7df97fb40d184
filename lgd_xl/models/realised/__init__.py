"""LGD curves fitted to realised losses."""
