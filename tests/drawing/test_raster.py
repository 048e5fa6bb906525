from io import BytesIO

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image, ImageFilter

from graphsvc.drawing.raster import write_png


def ours_and_matplotlibs(figure):
    ours, theirs = BytesIO(), BytesIO()
    with matplotlib.rc_context({"text.hinting": "none"}):
        write_png(figure, ours)
        figure.savefig(theirs, format="png")
    return Image.open(ours), Image.open(theirs)


def test_without_text_the_pixels_are_matplotlibs():
    figure = Figure((3, 2), 150)
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    axes.imshow(np.random.default_rng(0).random((9, 9)))
    ours, theirs = ours_and_matplotlibs(figure)
    assert np.array_equal(ours, theirs)
    assert ours.info["dpi"] == theirs.info["dpi"]


@pytest.mark.parametrize("text", ["Tax, AVATAR…", "Ökonomie\nπολιτική", "Труд", "اقتصاد", "$x^2$"])
@pytest.mark.parametrize("style", [{}, {"rotation": 60, "weight": "bold", "alpha": 0.5}])
def test_text_lies_where_matplotlib_puts_it(text, style):
    figure = Figure((2, 2), 150)
    figure.text(0.1, 0.1, "שלום", rotation=30)  # leaves the font turned
    figure.text(0.5, 0.5, text, ha="center", va="center", size=12, **style)
    ours, theirs = (
        255.0 - np.array(picture.convert("L").filter(ImageFilter.GaussianBlur(3)))
        for picture in ours_and_matplotlibs(figure)
    )
    assert abs(ours - theirs).sum() < 0.15 * theirs.sum()
