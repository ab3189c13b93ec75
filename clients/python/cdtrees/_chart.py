"""One of a result's charts."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Chart:
    """A notebook shows it, and ``save`` writes it as an SVG file."""

    name: str
    svg: str = field(repr=False)

    def save(self, file: str | os.PathLike[str]) -> None:
        Path(file).write_text(self.svg, "utf-8")

    def _repr_svg_(self) -> str:
        return self.svg[self.svg.index("<svg"):]
