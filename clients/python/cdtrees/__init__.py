"""Causal distillation trees: for whom does this treatment work? A thin layer over the cdt command."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

from . import _command, _frames, _teachers
from ._command import CaveatWarning, CdtError, CdtWarning, InputError
from ._result import Result, load

__all__ = ["CaveatWarning", "CdtError", "CdtWarning", "InputError", "Result", "fit", "load"]


def fit(data: pd.DataFrame, outcome: str, treatment: str, **options: Any) -> Result:
    """Finds the subgroups in which the treatment works differently, and estimates each one's effect.

    Every other column is a covariate, so ``exclude`` any that was measured after treatment.

    Each flag of ``cdt fit`` is a keyword, with ``_`` for ``-``: ``best="low"``, ``observational=True``,
    ``exclude=["id", "notes"]``, ``set={"grf.trees": 4000}``, ``script="my.py"``. None leaves the default.

    ``teacher`` also takes an object with EconML's ``fit(Y, T, X=)`` and ``effect(X)``, alone or in a list with ids.
    Fresh copies of it are fitted, in another process, to data frames of complete numbers.

    Raises InputError for what the caller can mend, and CdtError otherwise. Warns with CdtWarning, and with
    CaveatWarning of what undermines the finding.
    """
    out = options.pop("out", None)
    with tempfile.TemporaryDirectory(prefix="cdtrees-") as name:
        folder = Path(name)
        flags = _command.flags({"outcome": outcome, "treatment": treatment, **_teachers.as_options(options, folder)})
        kinds, said = _frames.write(data, folder / "data.csv")
        ran = _command.run(
            ["fit", "-", f"--out={folder / 'out'}", *_frames.LAYOUT, *_command.flags(kinds), *flags],
            folder / "data.csv",
        )
        result = Result(folder / "out", ran.text)
    ignored = _command.listed(options.get("exclude"))
    _command.warn([text for column, text in said.items() if column not in ignored] + ran.warnings, result.caveats)
    if out is not None:
        result.save(out)
    return result
