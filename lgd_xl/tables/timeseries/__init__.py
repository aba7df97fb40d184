"""Time series in a sheet as a publisher lays it out, whatever they measure."""
