"""The palette, cell styles and number formats. Combine them with `|`: `INPUT | PERCENT`."""

Style = dict[str, str | int | bool]

NAVY, TEAL, ORANGE, PLUM, GOLD, SLATE = SERIES_COLOURS = (
    "#1F3A5F", "#1B9AAA", "#E07B39", "#8E5A9B", "#C9A227", "#7A8694",
)  # fmt: skip
INK, MUTED, RULE, WASH, WHITE = "#1E2530", "#5C6773", "#D9DEE4", "#EAF0F6", "#FFFFFF"
# Light to dark, for series that have an order.
RAMP = ("#D5E6EE", "#A5CBDA", "#6BADC4", "#3888A8", "#27608A", NAVY)

FONT = "Calibri"
BASE: Style = {"font_name": FONT, "font_size": 10, "font_color": INK, "valign": "vcenter"}

TITLE: Style = {"font_size": 18, "bold": True, "font_color": NAVY}
NOTE: Style = {"font_color": MUTED}
HEADING: Style = {
    "font_size": 12, "bold": True, "font_color": NAVY, "bottom": 2, "bottom_color": TEAL,
}  # fmt: skip
HEADER: Style = {"bold": True, "font_color": WHITE, "bg_color": NAVY, "text_wrap": True}
BODY: Style = {"bottom": 1, "bottom_color": RULE}
KEY_RESULT: Style = BODY | {"bold": True, "bg_color": WASH, "font_color": NAVY}
TILE: Style = {
    "bg_color": WASH, "align": "center", "left": 5, "right": 5, "left_color": WHITE,
    "right_color": WHITE,
}  # fmt: skip
PUBLISHED: Style = {"font_color": MUTED, "italic": True}
INPUT: Style = {
    "font_color": "#0033CC", "bg_color": "#FFF9E0", "border": 1, "border_color": "#E3D7A3",
    "locked": False,
}  # fmt: skip
LINK: Style = {"font_color": "#0B6E7C", "underline": 1}

GOOD: Style = {"font_color": "#17612F", "bg_color": "#E1F3E6"}
CAUTION: Style = {"font_color": "#7A4B00", "bg_color": "#FDE9CF"}
BAD: Style = {"font_color": "#A11A1A", "bg_color": "#FBE2E2"}

TEXT: Style = {"align": "left"}
INDENTED: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right"}
WRAPPED: Style = {"text_wrap": True}


def number(code: str) -> Style:
    return {"num_format": code, "align": "right"}


WHOLE_PERCENT = number("0%")
PERCENT = number("0.0%")
FINE_PERCENT = number("0.00%")
INTEGER = number("0")
AMOUNT = number("#,##0")
DECIMAL = number("0.00")
FINE_DECIMAL = number("0.0000")
POINTS = number("+0.00;-0.00;0.00")
# Serial numbers show as dates, while years and codes such as 202001 stay as typed.
PERIOD = number(r"[<10000]General;[<80000]yyyy\-mm\-dd;General")
