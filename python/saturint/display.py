"""Pictures that show in Jupyter."""

from os import PathLike
from pathlib import Path

from .errors import Error

_OTHER_FORMATS = (
    ".png",
    ".jpg",
    ".jpeg",
    ".gif",
    ".webp",
    ".bmp",
    ".tif",
    ".tiff",
    ".pdf",
    ".eps",
    ".ps",
    ".svgz",
)


class Svg(str):
    """The text of an SVG picture."""

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the picture to a file."""
        if Path(path).suffix.lower() in _OTHER_FORMATS:
            raise Error(f"pictures are SVG, so the name should end in .svg, and not be {path}")
        Path(path).write_text(self, encoding="utf-8")

    def __repr__(self) -> str:
        return f"<SVG picture of {len(self)} characters>"

    def _repr_svg_(self) -> str:
        return str(self)
