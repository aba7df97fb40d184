"""Forward default flags, default rates, and groups of loans with alike risk."""
