"""A finished analysis. All that it does beyond showing result.json, the command does."""

from __future__ import annotations

import html
import io
import json
import math
import os
import re
import shutil
import tempfile
from pathlib import Path
from typing import Any, Iterator, Sequence

import pandas as pd

from . import _arrow, _command, _frames
from ._chart import Chart


class Result:
    """What an analysis found. It holds no process or file, and can be pickled."""

    def __init__(self, folder: Path, text: str, index: pd.Index | None = None) -> None:
        """Use fit(), estimate() or load()."""
        self._text = text
        self._page = (folder / "report.html").read_text("utf-8")
        self._files = {file.name: file.read_bytes() for file in (folder / "result.json", *tables_of_rows(folder))}
        self._index = index
        self.document: dict[str, Any] = json.loads(self._files["result.json"])
        """All of result.json."""
        if self.document["formatVersion"] > 3:
            raise _command.CdtError("This result is in a newer format than cdtrees reads. Upgrade cdtrees.")

    @property
    def subgroups(self) -> pd.DataFrame:
        """A row for each subgroup: its id, rule, counts and effect."""
        return pd.DataFrame([flat(each) for each in self.document["subgroups"]])

    @property
    def planned(self) -> pd.DataFrame:
        """A row for each planned subgroup: its factor, label, counts and effects, and the factor's tests."""
        about = ("outcome", "arm", "factor", "prespecified", "scale")
        return pd.DataFrame([
            flat({
                **{name: factor[name] for name in about if name in factor}, **group,
                "interaction_p": factor["p"], "interaction_df": factor["df"], "trend_p": factor["trendP"],
            })
            for factor in self.document.get("planned", []) for group in factor["groups"]
        ])

    @property
    def evidence(self) -> pd.DataFrame:
        """A row for each covariate, strongest first, with a p-value that allows for all that was tried."""
        covariates = (self.document.get("evidence") or {}).get("covariates", [])
        return pd.DataFrame([flat(each) for each in covariates], columns=["feature", "p"])

    @property
    def p(self) -> float:
        """The p-value of the hypothesis that the effect is the same for everyone."""
        p = (self.document.get("evidence") or {}).get("p")
        return math.nan if p is None else float(p)

    @property
    def overall(self) -> pd.Series:
        """The effect in all used rows."""
        return pd.Series(flat(self.document["overall"]), name="overall")

    @property
    def caveats(self) -> list[str]:
        """The warnings that undermine the finding."""
        return list(self.document.get("caveats") or [])

    @property
    def accepted(self) -> list[str]:
        """The checks that were waived."""
        return list(self.document.get("accepted") or [])

    @property
    def settled(self) -> list[str]:
        """What the data settled without an option, such as that the rows of one id are a cluster."""
        return list(self.document.get("settled") or [])

    @property
    def replication(self) -> dict[str, Any] | None:
        """Whether the held-out rows bear the subgroups out: a ``verdict`` and its ``p``. None if that was not asked."""
        found = self.document.get("replication")
        return dict(found) if found else None

    @property
    def predictions(self) -> pd.DataFrame | None:
        """The ``teacher_effect`` and ``subgroup`` of each row that ``fit`` was given as ``predict``; else None.

        It has those rows' index, or after ``load`` their positions.
        """
        if "predictions.csv" not in self._files:
            return None
        labels = self._labels(self._files["predictions.csv"].decode(), 1)
        return labels if self._index is None else labels.set_index(self._index)

    def predict(self, data: Any, accept: str | Sequence[str] | None = None) -> pd.DataFrame:
        """Each row's subgroup and that subgroup's average effect, as ``cdt apply`` gives them, on the data's index.

        Both are missing for a row that the study says nothing about. ``accept="units"`` waives the check that each
        column is in the study's unit.
        """
        data = _arrow.as_pandas(data)
        tested = {each["feature"] for group in self.document["subgroups"] for each in group["conditions"]}
        if tested <= set(data.columns):
            data = data.loc[:, data.columns.isin(tested)] if tested else pd.DataFrame({"row": 0}, index=data.index)
        with tempfile.TemporaryDirectory(prefix="cdtrees-") as folder:
            rows = Path(folder, "data.csv")
            _frames.write(data, rows)
            ran = self._run("apply", ["-", *_frames.LAYOUT, *_command.flags({"accept": accept})], rows)
        _command.warn(ran.warnings)
        return self._labels(ran.text, data.shape[1]).set_index(data.index)

    def _labels(self, text: str, first: int) -> pd.DataFrame:
        """The columns that the command added, from the first of them on."""
        labels = pd.read_csv(
            io.StringIO(text),
            usecols=range(first, len(pd.read_csv(io.StringIO(text), nrows=0).columns)),
            dtype={"action": str, **({} if self.document["partition"] else {"subgroup": str})},
            keep_default_na=False,
            na_values=[""],
            float_precision="round_trip",
        )
        # pandas makes floats of whole numbers with gaps, and whole numbers of round effects.
        ids = {name: "Int64" for name in labels if name.startswith("subgroup") and labels[name].dtype == float}
        return labels.astype({**ids, **{name: float for name in labels if "effect" in name}})

    def plot(self, chart: str | None = None) -> Chart:
        """A chart by its name. By default, the forest plot of the planned subgroups, or else of the found ones."""
        name = chart or ("planned" if "planned" in self.document else "forest")
        with tempfile.TemporaryDirectory(prefix="cdtrees-") as folder:
            self._run("report", [f"--out={folder}"])
            drawn = {file.stem: file.read_text("utf-8") for file in Path(folder).glob("charts/*.svg")}
        if name not in drawn:
            raise _command.InputError(f"This result has no such chart. Choose from: {', '.join(sorted(drawn))}.")
        return Chart(name, drawn[name])

    def to_sql(self, dialect: str | None = None, **options: Any) -> str:
        """One CASE expression that gives each row's subgroup, or a policy's action. Keywords are ``cdt export``'s."""
        return self._run("export", _command.flags({"format": "sql", "dialect": dialect, **options})).text

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Writes what ``cdt fit --out`` does. It replaces an earlier result, and stops at a file of anyone else's."""
        self._run("report", [f"--out={os.fspath(folder)}", "--copy"])

    def _run(self, command: str, words: Sequence[str], rows: Path | None = None) -> _command.Ran:
        with tempfile.TemporaryDirectory(prefix="cdtrees-") as folder:
            for name in self._files if command == "report" else ["result.json"]:
                Path(folder, name).write_bytes(self._files[name])
            return _command.run([command, folder, *words], rows)

    def __repr__(self) -> str:
        return self._text.rstrip()

    def _repr_html_(self) -> str:
        """The report, in a frame that keeps its styles from the notebook's."""
        style = "width:100%;height:40em;border:0;resize:vertical"
        page = html.escape(self._page.replace('<a href="#', '<a href="about:srcdoc#'))
        return f'<iframe title="cdt report" sandbox style="{style}" srcdoc="{page}"></iframe>'


def load(path: str | os.PathLike[str]) -> Result:
    """Opens a result.json, or the folder that holds it."""
    file = Path(path).absolute()
    with tempfile.TemporaryDirectory(prefix="cdtrees-") as folder:
        ran = _command.run(["report", str(file), f"--out={folder}"])
        shutil.copyfile(file / "result.json" if file.is_dir() else file, Path(folder, "result.json"))
        for table in tables_of_rows(file):
            shutil.copy(table, folder)
        result = Result(Path(folder), ran.text)
    _command.warn([], result.caveats)
    return result


def tables_of_rows(folder: Path) -> Iterator[Path]:
    """A folder may hold a file of the user's under such a name."""
    for file in folder / "rows.csv", folder / "predictions.csv":
        if file.is_file():
            with open(file, "rb") as lines:
                if re.match(b"row,.*teacher_effect", lines.readline()):
                    yield file


def flat(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested fields as columns, such as riskRatio_lower and arms_B_estimate. Other lists stay in the document."""
    columns = {}
    for key, value in record.items():
        if key == "arms":
            value = {each["arm"]: {name: each[name] for name in each if name != "arm"} for each in value}
        if isinstance(value, dict):
            columns.update(flat(value, f"{prefix}{key}_"))
        elif not isinstance(value, list):
            columns[prefix + key] = math.nan if value is None else value
    return columns
