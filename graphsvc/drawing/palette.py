"""The colours that pictures, exports and the viewer share."""

import colorsys

GREY = "#a9b0b8"
INK = "#1d2530"
MUTED = "#5c6773"
_CATEGORIES = (
    "#d6453d #2f7fc1 #3d9b50 #e59a1c #8f62bd #19a3ad #d9609f #8c6141 #93a520 #4a56a6 #f07f5a "
    "#5b8a7a"
).split()
#: Okabe and Ito's colours, then Paul Tol's.
_SAFE_CATEGORIES = (
    "#d55e00 #0072b2 #009e73 #e69f00 #cc79a7 #56b4e9 #332288 #882255 #999933 #44aa99 #661100 "
    "#aa4499"
).split()
HEAT = ("#2c4fa3", "#2f9bd0", "#4cc07a", "#f2e34c", "#f39a2b", "#d7301f")
SAFE_HEAT = ("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#fde725")
DIVERGING = ("#b2182b", "#ef8a62", "#ffffff", "#67a9cf", "#2166ac")
#: Apart from the scale above, on which white means as expected.
UNUSED = "#cbc9c3"
AGREEMENT = ("#c0392b", "#f7f3d0", "#1e8449")
SAFE_AGREEMENT = ("#b35806", "#f7f7f7", "#542788")


def category(number: int, safe: bool = False) -> str:
    """The colour of cluster or branch 1, 2, 3, …; grey for 0, which is none."""
    named = _SAFE_CATEGORIES if safe else _CATEGORIES
    if number <= len(named):
        return named[number - 1] if number > 0 else GREY
    channels = colorsys.hls_to_rgb(number * 0.381966 % 1, 0.4 + 0.1 * (number % 3), 0.55)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
