"""How cells look. A style is a set of XlsxWriter format properties, and styles combine with |."""

from typing import Any

Style = dict[str, Any]

NAVY, GREY, RULE = "#1F3864", "#595959", "#BFBFBF"

PLAIN: Style = {}
TITLE: Style = {"bold": True, "font_size": 15, "font_color": NAVY}
SECTION: Style = {"bold": True, "font_size": 12, "font_color": NAVY}
NOTE: Style = {"font_color": GREY}
RIGHT: Style = {"align": "right"}
LEFT: Style = {"align": "left"}
WRAPPED: Style = {"text_wrap": True, "valign": "top"}
CELL: Style = {"border": 1, "border_color": RULE}
HEADING: Style = CELL | {
    "bold": True,
    "font_color": "white",
    "bg_color": NAVY,
    "align": "center",
    "text_wrap": True,
}
INPUT: Style = CELL | {"bg_color": "#FFF9C4"}
TOTAL: Style = CELL | {"bold": True, "bg_color": "#DDE5F3"}
UNUSED: Style = CELL | {"bg_color": "#F2F2F2"}
ALERT: Style = {"font_color": "#C00000"}
FLAG: Style = ALERT | {"indent": 1}
GOOD: Style = {"font_color": "#006100", "bg_color": "#C6EFCE"}
BAD: Style = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}

AMOUNT: Style = {"num_format": '#,##0;-#,##0;"–"', "align": "right"}
FACTOR: Style = {"num_format": "0.000"}
PERCENT: Style = {"num_format": "0.0%"}
DATE: Style = {"num_format": "yyyy-mm-dd"}
TEXT: Style = {"num_format": "@"}  # what is typed here stays text, even "=1+1"
