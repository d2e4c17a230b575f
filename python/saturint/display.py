"""Pictures that show in Jupyter."""

from os import PathLike
from pathlib import Path


class Svg(str):
    """The text of an SVG picture."""

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the picture to a file."""
        Path(path).write_text(self, encoding="utf-8")

    def __repr__(self) -> str:
        return f"<SVG picture of {len(self)} characters>"

    def _repr_svg_(self) -> str:
        return str(self)
