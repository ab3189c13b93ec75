"""Writes a data frame as text, with the flags that make the command read each column as the type that it has."""

from __future__ import annotations

import csv
from pathlib import Path

import pandas as pd

LAYOUT = ["--delimiter=comma", "--decimal=point", "--encoding=UTF-8", "--header-line=1"]
MISSING = {".", "na", "n/a", "nan", "#n/a", "<na>", "null", "\\n"}


def write(data: pd.DataFrame, file: Path) -> tuple[dict[str, list[str]], dict[str, str]]:
    """Returns the columns to name in each flag, and a warning for each column with words that mean missing."""
    if not isinstance(data, pd.DataFrame):
        raise TypeError(f"The data are a {type(data).__name__}. Give a pandas DataFrame.")
    kinds: dict[str, list[str]] = {"categorical": [], "durations": []}
    said = {}
    columns = {}
    names = [str(name) for name in data.columns]
    for position, name in enumerate(names):
        column = data.iloc[:, position].reset_index(drop=True)
        kind = pd.api.types.infer_dtype(column.dropna())
        if kind in ("categorical", "string", "interval"):
            kinds["categorical"].append(name)
            column = column.astype(object).map(str, na_action="ignore")
            if words := [each for each in column.dropna().unique() if each.strip().lower() in MISSING]:
                said[name] = f'In column "{name}", "{words[0]}" is read as missing. If it is a category, rename it.'
        elif kind in ("timedelta", "timedelta64"):
            kinds["durations"].append(name)
            column = pd.to_timedelta(column).dt.total_seconds().map(duration, na_action="ignore")
        elif kind == "period":
            column = column.astype(object).map(lambda period: period.start_time, na_action="ignore")
        elif kind == "boolean":
            column = column.map({True: "true", False: "false"})
        columns[position] = column
    # A row of empty cells would be skipped as a blank line.
    pd.DataFrame(columns).to_csv(file, header=names, index=False, na_rep="NA", quoting=csv.QUOTE_ALL, encoding="utf-8")
    return kinds, said


def duration(seconds: float) -> str:
    return f"{'-' if seconds < 0 else ''}PT{abs(seconds):.9f}S"
