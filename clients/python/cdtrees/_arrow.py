"""Turns polars and Arrow data into plain pandas, without importing either library."""

from __future__ import annotations

from typing import Any

import pandas as pd


def as_pandas(data: Any) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    libraries = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    if "polars" in libraries and hasattr(data, "lazy"):
        frame = data.lazy().collect()
        columns = [from_polars(column) for column in frame]
        return joined(columns, frame.columns, frame.height)
    if "pyarrow" in libraries and hasattr(data, "columns"):
        return joined([from_arrow(column) for column in data.columns], data.schema.names, data.num_rows)
    raise TypeError(f"The data are a {type(data).__name__}. Give a pandas or polars data frame, or an Arrow table.")


def joined(columns: list[pd.Series], names: list[str], rows: int) -> pd.DataFrame:
    return pd.DataFrame(dict(enumerate(columns)), index=range(rows)).set_axis(names, axis=1)


def plain(column: pd.Series) -> pd.Series:
    """pandas has few methods for some of the Arrow types that it can hold."""
    return from_arrow(column.array.__arrow_array__()) if hasattr(column.dtype, "pyarrow_dtype") else column


def from_polars(column: Any) -> pd.Series:
    if column.dtype.is_float():
        return pd.Series(column.to_numpy())
    if type(column.dtype).__name__ == "Enum":
        return pd.Series(pd.Categorical(column.to_list(), column.dtype.categories.to_list(), ordered=True))
    return pd.Series(column.to_list(), dtype=object)


def from_arrow(array: Any) -> pd.Series:
    if str(array.type) in ("halffloat", "float", "double"):
        return pd.Series(array.to_pandas().to_numpy())
    values = pd.Series(array.to_pylist(), dtype=object)
    if not hasattr(array.type, "ordered"):
        return values
    levels = [level for chunk in getattr(array, "chunks", [array]) for level in chunk.dictionary.to_pylist()]
    levels = [level for level in dict.fromkeys(levels) if level is not None]
    return pd.Series(pd.Categorical(values, levels, ordered=array.type.ordered))
