"""`python -m lgd_xl`, for machines where the scripts folder is not on the PATH."""

from lgd_xl.cli import main

main()
