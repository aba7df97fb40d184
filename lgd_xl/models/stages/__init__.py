"""IFRS 9 stages: migration, its response to the default rate, and provisions."""
