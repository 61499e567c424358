import matplotlib as mpl

from reroot.exhibits.figures import Curve, Figure, Plot
from reroot.report.rendering import drawing


def test_a_users_matplotlibrc_does_not_change_a_figure(tmp_path):
    plot = Plot("Title", "x", "y", [Curve("rising", [0.0, 1.0, 2.0], [1.0, 4.0, 9.0])])
    figure = Figure(name="figure1", title="A figure", section="", plots=[plot])
    usual = drawing.svg(figure)
    settings = tmp_path / "matplotlibrc"
    settings.write_text("axes.facecolor: black\nsavefig.bbox: tight\ntext.usetex: True\n")
    with mpl.rc_context(fname=settings):
        assert drawing.svg(figure) == usual
