"""One colour and one line style for each test, and the look that every plot shares.

The colours are Okabe and Ito's and Paul Tol's, which readers with any common colour blindness can tell apart.
"""

from __future__ import annotations

import itertools
import zlib
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from matplotlib.axes import Axes

INK, MUTED, FAINT = "#1a1a1a", "#5f6368", "#e3e5e8"
NULL_FILL, WARNING = "#b9bec6", "#b3261e"
BLUE, RED, GREEN, PINK, ORANGE = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"
SKY, WINE, INDIGO, OLIVE = "#56B4E9", "#882255", "#332288", "#999933"
FONT = 11

ON_DARK = {
    INK: "#f1f1f1", MUTED: "#b4b8bd", FAINT: "#33363b", NULL_FILL: "#60666f", WARNING: "#ff8f85", BLUE: "#4aa8e8",
    RED: "#ff8a3d", GREEN: "#2cc79c", PINK: "#e59bc5", ORANGE: "#f2bd42", SKY: "#a3d9f7", WINE: "#d9568f",
    INDIGO: "#9d92f5", OLIVE: "#bdbd55",
}  # fmt: skip
"""What each colour becomes on a dark page."""

SOLID, DASHED, DOTTED, DASH_DOT, LONG = "-", (0, (4, 1.6)), (0, (1, 1.3)), (0, (5, 1.4, 1, 1.4)), (0, (6.5, 2))


class Style(NamedTuple):
    color: str
    linestyle: Any


_STYLES = {
    "envelope": Style(INK, SOLID),
    "before": Style(BLUE, DASH_DOT),
    "after": Style(RED, DOTTED),
    "asymptotic envelope": Style(MUTED, DOTTED),
    "DickeyFuller tau": Style(BLUE, DASHED),
    "DickeyFuller rho": Style(SKY, DASH_DOT),
    "ADF tau": Style(INDIGO, LONG),
    "PhillipsPerron tau": Style(OLIVE, DOTTED),
    "SchmidtPhillips tau": Style(GREEN, DASH_DOT),
    "Bhargava R2": Style(OLIVE, LONG),
    "HwangGLS tau": Style(RED, DASHED),
    "HwangGLS rho": Style(RED, SOLID),
    "DufourKing": Style(PINK, DOTTED),
    "DFGLS": Style(ORANGE, LONG),
    "ERSPointOptimal": Style(PINK, DASHED),
    "NgPerron MZa": Style(GREEN, DASHED),
    "VarianceRatio ols": Style(WINE, SOLID),
    "VarianceRatio gls": Style(PINK, DASH_DOT),
    "Breitung": Style(SKY, DOTTED),
    "KPSS plain": Style(BLUE, LONG),
    "KPSS corrected": Style(SKY, DASHED),
    "KPSS gls": Style(GREEN, DOTTED),
    "KingPOI": Style(RED, DASH_DOT),
    "JanssonQ covariates": Style(GREEN, LONG),
    "JanssonL covariates": Style(ORANGE, DASH_DOT),
    "JanssonQ alone": Style(PINK, LONG),
    "JanssonL alone": Style(OLIVE, DASHED),
    "PerronYabu median-unbiased": Style(RED, LONG),
    "PerronYabu weighted-symmetric": Style(ORANGE, DOTTED),
    "Vogelsang t-PS": Style(GREEN, SOLID),
    "Vogelsang t-W": Style(SKY, LONG),
    "RoyFalkFuller": Style(WINE, DASH_DOT),
    "CanjelsWatson": Style(PINK, SOLID),
    "ZivotAndrews": Style(INDIGO, SOLID),
    "LeeStrazicich": Style(GREEN, DOTTED),
    "TrendBreak": Style(RED, SOLID),
    "Union": Style(ORANGE, SOLID),
    "GLSSlope levels": Style(BLUE, DOTTED),
    "GLSSlope differences": Style(INDIGO, DASHED),
}
_COLORS = (BLUE, RED, GREEN, PINK, ORANGE, INDIGO, SKY, WINE, OLIVE)
_SPARE = [
    style
    for style in itertools.starmap(Style, itertools.product(_COLORS, (SOLID, DASHED, DASH_DOT, DOTTED, LONG)))
    if style not in _STYLES.values()
]


def style_for(key: str) -> Style:
    return _STYLES.get(key) or _SPARE[zlib.crc32(key.encode()) % len(_SPARE)]


def styles_for(keys: Sequence[str]) -> list[Style]:
    """Each key's own style. A second test of one kind takes a spare one, in a colour not yet in the picture."""
    styles = [style_for(key) for key in keys]
    for i, style in enumerate(styles):
        if style in styles[:i]:
            colors = [other.color for other in styles]
            styles[i] = min(_SPARE, key=lambda spare: (spare in styles, colors.count(spare.color)))
    return styles


def tidy(ax: Axes, *, left: bool = True) -> None:
    """Light axes that leave the eye to the data."""
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines["left"].set_visible(left)
    ax.spines[["left", "bottom"]].set_color(MUTED)
    ax.tick_params(color=MUTED, labelcolor=INK, labelsize=FONT - 1, length=3, pad=2)
    ax.set_axisbelow(True)
    if not left:
        ax.set_yticks([])


def prepared(ax: Axes | None, title: str, *, left: bool = True, size: tuple[float, float] = (7.2, 3.6)) -> Axes:
    """The caller's axes, or new ones from pyplot so that a notebook or `plt.show()` displays them."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=size, layout="constrained").add_subplot()
    tidy(ax, left=left)
    ax.set_title(title, loc="left", fontsize=FONT, fontweight="bold", parse_math=False)
    return ax


def percent_axis(ax: Axes) -> None:
    """Rates as percentages, with the decimals that each tick needs."""
    ax.yaxis.set_major_formatter(lambda rate, _: f"{round(100 * rate, 6):g}%".replace("-", "−"))


def side_legend(ax: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """A legend beside the axes, where it covers nothing. Labels stay plain text."""
    legend = ax.legend(
        handles, labels, loc="center left", bbox_to_anchor=(1.01, 0.5), frameon=False, handlelength=2.8,
        fontsize=FONT - 1,
    )  # fmt: skip
    for text in legend.get_texts():
        text.set_parse_math(False)
