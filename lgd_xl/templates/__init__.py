"""Builders of the files in workbooks/. A template is one line of `TEMPLATES`."""

from lgd_xl.templates import regional_lgd
from lgd_xl.templates.template import Template

TEMPLATES = (
    Template("regional_lgd", "Expected mortgage LGD by region", regional_lgd.build),
)  # fmt: skip
