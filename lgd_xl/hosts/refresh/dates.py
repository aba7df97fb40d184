"""Serial numbers as dates, and which cell formats show a date."""

import re
from datetime import date, datetime, time, timedelta

from lgd_xl.hosts.refresh.markup import attributes_of_each, body_of

_BUILT_IN_DATES = {14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)}
_NOT_A_CODE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general', re.IGNORECASE)
_LAST_SERIAL = 2_957_003  # The end of 9999 in the 1904 system, the lower of the two.


def _epoch(date1904: bool) -> datetime:
    return datetime(1904, 1, 1) if date1904 else datetime(1899, 12, 30)


def to_serial(moment: date, date1904: bool) -> float:
    if not isinstance(moment, datetime):
        moment = datetime.combine(moment, time())
    days = (moment.replace(tzinfo=None) - _epoch(date1904)) / timedelta(days=1)
    # The 1900 system counts a 29 February 1900 that never was.
    return days - 1 if not date1904 and 1 < days < 61 else days


def iso_to_serial(text: str, date1904: bool) -> float:
    if text[2:3] == ":":
        return to_serial(datetime.combine(_epoch(True), time.fromisoformat(text)), True)
    return to_serial(datetime.fromisoformat(text), date1904)


def to_date(serial: float, date1904: bool) -> date | float:
    """The date, or the number itself where it is no real date."""
    if not (0 if date1904 else 61) <= serial <= _LAST_SERIAL:
        return serial
    moment = _epoch(date1904) + timedelta(days=serial)
    return moment.date() if serial.is_integer() else moment


def date_styles(styles_xml: str) -> set[str]:
    """The `s` attributes of cells that show a date."""
    is_date = dict.fromkeys(map(str, _BUILT_IN_DATES), True)
    for entry in attributes_of_each("numFmt", body_of("numFmts", styles_xml)):
        codes = set(_NOT_A_CODE.sub("", entry.get("formatCode", "")).lower())
        month_only = "m" in codes and not codes & {"h", "s"}
        is_date[entry["numFmtId"]] = month_only or bool(codes & {"d", "y"})
    styles = attributes_of_each("xf", body_of("cellXfs", styles_xml))
    return {str(i) for i, style in enumerate(styles) if is_date.get(style.get("numFmtId", "0"))}
