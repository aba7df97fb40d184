"""Recalculating a workbook without Excel, changing only its calculated values."""

from lgd_xl.hosts.refresh.refreshing import refresh_workbook
from lgd_xl.hosts.refresh.report import CellNote, RefreshReport

__all__ = ["CellNote", "RefreshReport", "refresh_workbook"]
