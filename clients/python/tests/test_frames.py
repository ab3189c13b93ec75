"""One simulated table, with every kind of column, gets the command's answer by each route."""

import datetime
import io
import json

import numpy as np
import pandas as pd
import pytest

import cdtrees
from cdtrees import _command

pytestmark = pytest.mark.filterwarnings("ignore::cdtrees.CdtWarning")
ROWS = 400
BANDS = ["<65", "65-80", ">80"]
KINDS = {
    "dose": [0.1, 0.6, 0.7, 0.9],
    "site": ["007", "7", "010"],
    "region": ["Europe", "Asia", "NA"],
    "band": BANDS,
    "visits": [0, 1, 5],
    "smokes": [True, False],
    "day": [datetime.date(2024, 3, 1), datetime.date(1960, 1, 2)],
    "at": [datetime.datetime(2024, 3, 1, hour, 59, 58, tzinfo=datetime.timezone.utc) for hour in (0, 23)],
    "wait": [datetime.timedelta(seconds=seconds) for seconds in (-1.5, 200000)],
}


@pytest.fixture(scope="module")
def table():
    """Python's own values, with gaps in each covariate."""
    random = np.random.default_rng(1)
    columns = {
        name: [None if random.random() < 0.03 else values[random.integers(len(values))] for _ in range(ROWS)]
        for name, values in KINDS.items()
    }
    z = random.permutation([0, 1] * (ROWS // 2))
    effect = [5 * ((dose or 0) >= 0.7) + 9 * (site == "007") for dose, site in zip(columns["dose"], columns["site"])]
    return {**columns, "z": z.tolist(), "y": (z * effect + random.normal(size=ROWS)).tolist()}


@pytest.fixture(scope="module")
def command(table, tmp_path_factory):
    """The result and the labels that the command gives for the table as text."""
    def cell(value):
        if isinstance(value, datetime.timedelta):
            return "-PT1.5S" if value.days < 0 else "2 days 07:33:20"
        return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)

    folder = tmp_path_factory.mktemp("command")
    rows, codebook = folder / "rows.txt", folder / "codebook.csv"
    rows.write_text("".join(",".join(map(cell, row)) + "\n" for row in [table, *zip(*table.values())]))
    codebook.write_text("column,value,label\n" + "".join(f"band,{band},\n" for band in BANDS))
    flags = "--outcome y --treatment z --bootstraps 0 --categorical site --durations wait".split()
    _command.run(["fit", str(rows), *flags, f"--codebook={codebook}", f"--out={folder}"])
    labels = pd.read_csv(io.StringIO(_command.run(["apply", str(folder), str(rows)]).text))
    return json.loads((folder / "result.json").read_text()), labels.subgroup.tolist()


def numpy_frame(table):
    return pd.DataFrame(table).astype({"dose": "float32", "site": "category"}).assign(
        band=pd.Categorical(table["band"], ["unused", *BANDS], ordered=True))


def nullable_frame(table):
    return numpy_frame(table).astype({"dose": "Float32", "region": "string", "visits": "Int8", "smokes": "boolean"})


def arrow_table(table):
    pa = pytest.importorskip("pyarrow")
    codes = pa.array([None if band is None else BANDS.index(band) for band in table["band"]], pa.int8())
    return pa.table({
        **table,
        "dose": pa.array(table["dose"], pa.float32()),
        "site": pa.array(table["site"]).dictionary_encode(),
        "region": pa.array(table["region"], pa.string_view()),
        "band": pa.DictionaryArray.from_arrays(codes, BANDS, ordered=True),
    })


def arrow_frame(table):
    return arrow_table(table).to_pandas(types_mapper=pd.ArrowDtype)


def polars_frame(table):
    pl = pytest.importorskip("polars")
    return pl.DataFrame(table, schema_overrides={"dose": pl.Float32, "site": pl.Categorical, "band": pl.Enum(BANDS)})


@pytest.mark.parametrize("route", [numpy_frame, nullable_frame, arrow_table, arrow_frame, polars_frame])
def test_each_route_gives_the_commands_answer(route, table, command):
    document, labels = command
    data = route(table)
    result = cdtrees.fit(data, "y", "z", bootstraps=0)
    assert result.predict(data).subgroup.tolist() == labels
    for field in document.keys() - {"provenance", "warnings"}:
        assert result.document[field] == document[field], field
    shown = [group["rule"] for each in result.document["evidence"]["covariates"] for group in each["groups"]]
    assert [rule for rule in shown if rule.startswith("band = ")] == [f"band = {band}" for band in BANDS]
    assert {"site = 007", "site = 7", "region = NA"} < set(shown)
    assert "dose >= 0.7" in repr(result) and "site = 007" in repr(result)
    assert "cdtrees-" not in json.dumps(result.document)


def test_a_horizon_may_be_a_duration():
    random = np.random.default_rng(2)
    days = random.exponential(np.tile([20, 30], ROWS // 2))
    trial = pd.DataFrame({"x": random.random(ROWS), "z": np.arange(ROWS) % 2, "t": days.clip(0, 40), "died": days < 40})
    options = {"event": "died", "horizon": pd.Timedelta(days=30), "bootstraps": 0}
    with pytest.raises(cdtrees.InputError, match="Give a number"):
        cdtrees.fit(trial, "t", "z", **options)
    result = cdtrees.fit(trial.assign(t=pd.to_timedelta(trial.t, "D")), "t", "z", **options)
    assert result.document["estimand"]["horizon"] == 30 * 86400
