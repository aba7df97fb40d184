"""What runs a catalogue function in a sheet."""
