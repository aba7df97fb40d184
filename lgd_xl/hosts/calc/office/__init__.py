"""The code that runs inside LibreOffice, where it is the package `lgd_xl_office`.

LibreOffice has a Python of its own, so this keeps to the standard library of Python 3.8.
"""

SERVICE = "org.lgdxl.Functions"  # Saved in .ods files, so it can never change.
INTERFACE = "org.lgdxl.XFunctions"
JOB = "org.lgdxl.DocumentJob"
