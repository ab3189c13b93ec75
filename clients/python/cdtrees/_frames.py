"""Writes a data frame as text, with what makes the command read each column as the type that it has."""

from __future__ import annotations

import csv
import datetime
from pathlib import Path
from typing import Any, Container, Iterable, NamedTuple

import numpy as np
import pandas as pd

from . import _arrow
from ._command import InputError

LAYOUT = ["--delimiter=comma", "--decimal=point", "--encoding=UTF-8", "--header-line=1"]
MISSING = {".", "na", "n/a", "nan", "#n/a", "<na>", "null", "\\n"}


class Written(NamedTuple):
    kinds: dict[str, list[str]]
    """The columns to name in each flag."""
    levels: dict[str, list[str]]
    """The categories of each column whose text alone would not give them, in order."""
    warnings: dict[str, str]
    """One for each column with words that mean missing."""


def write(data: pd.DataFrame, file: Path, answers: Container[str] = ()) -> Written:
    """A frame has its own missing values, so "NA" is a category, except in the answers: outcome, event and arm."""
    written = Written({"categorical": [], "durations": []}, {}, {})
    columns = {}
    names = [str(name) for name in data.columns]
    for position, name in enumerate(names):
        column = _arrow.plain(data.iloc[:, position].reset_index(drop=True))
        kind = pd.api.types.infer_dtype(column.dropna())
        if kind in ("categorical", "string", "interval"):
            column = categories(name, column, () if name in answers else ("NA",), written)
        elif kind in ("timedelta", "timedelta64"):
            written.kinds["durations"].append(name)
            column = pd.to_timedelta(column).dt.total_seconds().map(duration, na_action="ignore")
        elif kind == "period":
            column = column.astype(object).map(lambda period: period.start_time, na_action="ignore")
        elif kind == "boolean":
            column = column.map({True: "true", False: "false"})
        elif str(column.dtype).lower() in ("float16", "float32"):
            column = as_typed(column.to_numpy(str(column.dtype).lower(), na_value=np.nan))
        columns[position] = column
    # A row of empty cells would be skipped as a blank line, and NA could be taken for a category.
    pd.DataFrame(columns).to_csv(file, header=names, index=False, na_rep="NaN", quoting=csv.QUOTE_ALL, encoding="utf-8")
    return written


def categories(name: str, column: pd.Series, kept: Container[str], written: Written) -> pd.Series:
    written.kinds["categorical"].append(name)
    text = column.astype(object).map(lambda value: str(value).strip(), na_action="ignore")
    present = set(text.dropna().unique())
    if words := sorted(each for each in present if each.lower() in MISSING and each not in kept):
        written.warnings[name] = f'In column "{name}", "{words[0]}" is read as missing. If it is a category, rename it.'
    present -= {"", *words}
    if getattr(column.dtype, "ordered", False):
        own = dict.fromkeys(str(level).strip() for level in column.cat.categories)
        written.levels[name] = [level for level in own if level in present]
    elif "NA" in present:
        written.levels[name] = sorted(present)
    return text.where(text.isin(present))


def write_codebook(levels: dict[str, list[str]], file: Path) -> Path | None:
    rows = [(name, level, "") for name in levels for level in levels[name]]
    with open(file, "w", encoding="utf-8", newline="") as out:
        csv.writer(out, quoting=csv.QUOTE_ALL).writerows([("column", "value", "label"), *rows])
    return file if rows else None


def as_typed(singles: Any) -> pd.Series:
    """As the command reads single precision: 0.7, and not the 0.699999988 that stands for it."""
    whole = (singles == np.floor(singles)) & (np.abs(singles.astype(float)) < 2**31)
    return pd.Series(np.where(whole, singles.astype(float), singles.astype(str).astype(float)))


def duration(seconds: float) -> str:
    return f"{'-' if seconds < 0 else ''}PT{abs(seconds):.9f}S"


def horizon(given: Any, outcome: str, durations: Iterable[str]) -> Any:
    """The command counts an outcome of durations in seconds."""
    if not isinstance(given, (datetime.timedelta, np.timedelta64)):
        return given
    if outcome not in durations:
        raise InputError(f'horizon is a duration, and "{outcome}" is not. Give a number, in the unit of that column.')
    return pd.Timedelta(given).total_seconds()
