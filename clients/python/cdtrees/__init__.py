"""Causal distillation trees: for whom does this treatment work? A thin layer over the cdt command."""

from __future__ import annotations

import json
import os
import tempfile
from pathlib import Path
from typing import Any, Sequence

from . import _arrow, _command, _frames, _teachers
from ._chart import Chart
from ._command import CaveatWarning, CdtError, CdtWarning, InputError
from ._result import Result, load

__all__ = ["CaveatWarning", "CdtError", "CdtWarning", "Chart", "InputError", "Result", "estimate", "fit", "load"]


def fit(data: Any, outcome: str, treatment: str, **options: Any) -> Result:
    """Finds the subgroups in which the treatment works differently, and estimates each one's effect.

    The data are a pandas or polars data frame, or an Arrow table. Every other column is a covariate, so ``exclude``
    any that was measured after treatment.

    Each flag of ``cdt fit`` is a keyword, with ``_`` for ``-``: ``best="low"``, ``observational=True``,
    ``exclude=["id", "notes"]``, ``set={"grf.trees": 4000}``, ``script="my.py"``. None leaves the default.
    ``accept=["name"]`` waives a check that stopped the analysis, and ``value=20`` gives a policy the worth of one unit
    of the outcome. ``strata`` takes a list of columns, and with ``arms``, ``propensity`` maps each arm to its column.

    ``predict=frame`` has the teacher predict the effect for each of those rows, as the result's ``predictions``.

    ``teacher`` also takes an object with EconML's ``fit(Y, T, X=)`` and ``effect(X)``, alone or in a list with ids.
    Fresh copies of it are fitted, in another process, to data frames of complete numbers. Beside "stack",
    it joins the stack.

    Raises InputError for what the caller can mend, and CdtError otherwise. Warns with CdtWarning, and with
    CaveatWarning of what undermines the finding.
    """
    return _analyse("fit", data, [outcome], treatment, options)


def estimate(data: Any, outcome: str | Sequence[str], treatment: str, **options: Any) -> Result:
    """Estimates the effect in subgroups that were named beforehand, or tests a stored result on new rows.

    It is called as ``fit`` is, with the flags of ``cdt estimate`` and one outcome or several:
    ``by=["sex", "age:50,65"]``, ``rule="age >= 65 and sex = F"``, ``plan`` as a data frame or a file, and ``rules`` as
    a result or its path. The result's ``planned`` has the figures, and its ``plot()`` the forest plot.
    """
    return _analyse("estimate", data, _command.listed(outcome), treatment, options)


def _analyse(command: str, data: Any, outcomes: list[str], treatment: str, options: dict[str, Any]) -> Result:
    data = _arrow.as_pandas(data)
    out = options.pop("out", None)
    new = options.pop("predict", None)
    new = None if new is None else _arrow.as_pandas(new)
    outcome = outcomes[0] if command == "fit" else ",".join(_command.quoted(str(each)) for each in outcomes)
    roles = {"outcome": outcome, "treatment": treatment}
    if out is not None:
        check = {"out": os.fspath(out), "only_check_out": True, "predict": None if new is None else os.devnull}
        _command.run([command, "-", *_command.flags({**roles, **check})])
    with tempfile.TemporaryDirectory(prefix="cdtrees-") as name:
        folder = Path(name)
        written = _frames.write(data, folder / "data.csv", (*outcomes, treatment, options.get("event", outcome)))
        options["horizon"] = _frames.horizon(options.get("horizon"), outcome, written.kinds["durations"])
        _plan_as_files(options, folder)
        flags = _command.flags({**roles, **_teachers.as_options(options, folder)})
        if new is not None:
            _frames.write(new, folder / "new.csv")
        ran = _command.run(
            [command, "-", f"--out={folder / 'out'}", *_frames.LAYOUT, *_command.flags(written.kinds), *flags],
            folder / "data.csv",
            _frames.write_codebook(written.levels, folder / "codebook.csv"),
            None if new is None else folder / "new.csv",
        )
        result = Result(folder / "out", ran.text, None if new is None else new.index)
    ignored = _command.listed(options.get("exclude"))
    said = [text for column, text in written.warnings.items() if column not in ignored]
    _command.warn(said + ran.warnings, result.caveats, depth=2)
    if out is not None:
        result.save(out)
    return result


def _plan_as_files(options: dict[str, Any], folder: Path) -> None:
    if not isinstance(options.get("plan"), (str, os.PathLike, type(None))):
        _arrow.as_pandas(options["plan"]).to_csv(folder / "plan.csv", index=False)
        options["plan"] = folder / "plan.csv"
    if isinstance(options.get("rules"), Result):
        (folder / "stored.json").write_text(json.dumps(options["rules"].document), "utf-8")
        options["rules"] = folder / "stored.json"
