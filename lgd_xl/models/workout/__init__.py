"""Realised LGD from the cash flows of defaulted loans (Tajti 2011)."""
