"""Default cases, their cash flows and indirect costs: from tables to a measured book."""
