"""The stress test from end to end: a panel, a macro history and scenarios in, provisions out."""
