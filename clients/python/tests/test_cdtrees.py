"""Tests of the installed package, on simulated data."""

import os
import pickle
import signal
import sqlite3
import threading
import time
import warnings

import numpy as np
import pandas as pd
import pytest

import cdtrees

QUICK = {"recipe": "paper", "bootstraps": 0}
AWKWARD = 'site, "größe" \\ $(x)'


@pytest.fixture
def trial():
    random = np.random.default_rng(3)
    data = pd.DataFrame({"x": random.random(400), "z": [True, False] * 200}, index=np.arange(400)[::-1] // 2)
    return data.assign(y=6 * data.z * (data.x > 0.5) + random.normal(size=400))


def test_types_reach_a_script_as_they_left(trial, tmp_path):
    def draw(*values):
        return np.random.default_rng(len(trial.columns)).choice(np.array(values, object), 400)

    trial[AWKWARD] = draw("007", "7", "a\nb", None)
    trial["code"] = pd.Categorical(draw(1, 10, 2, None))
    trial["count"] = pd.array(draw(1, 2, None), "Int64")
    trial["flag"] = pd.array(draw(True, False, None), "boolean")
    trial["at"] = pd.to_datetime(draw("2024-03-01 23:59:58", "1960-01-02 00:00:00", None)).tz_localize("Asia/Tokyo")
    trial["wait"] = pd.to_timedelta(draw("-1.5s", "200000s", None))
    trial["month"] = pd.PeriodIndex(draw("2020-01", "2020-05", None), freq="M")
    trial["dropped, too"] = 1
    script = tmp_path / "a, b.py"
    script.write_text("def fit(x): x.to_pickle(__file__ + '.seen')\ndef predict(model, x): return x.x")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cdtrees.CdtWarning)
        cdtrees.fit(trial, "y", "z", script=script, exclude=["dropped, too"], threads=1, **QUICK)
    seen = pd.read_pickle(f"{script}.seen")
    sent = trial.set_index("x").loc[seen.x].reset_index()
    expected = pd.DataFrame({
        "x": sent.x,
        AWKWARD: sent[AWKWARD].astype("category"),
        "code": sent.code.cat.rename_categories(str),
        "count": sent["count"].astype(float),
        "flag": sent.flag.map({True: "true", False: "false"}).astype("category"),
        "at": sent["at"].dt.tz_convert(None),
        "wait": sent.wait,
        "month": sent.month.dt.start_time,
    })
    pd.testing.assert_frame_equal(seen, expected, check_exact=True)


def test_a_result_predicts_exports_displays_and_is_saved(trial, tmp_path):
    trial = trial.rename(columns={"x": "<b>"})
    result = cdtrees.fit(trial, "y", "z", recipe="whole", bootstraps=0, treated=False, observational=False, seed=None)
    assert result.document["formatVersion"] == 3
    assert result.subgroups.estimate.tolist() == pytest.approx([0, -6], abs=0.6)
    assert result.evidence.to_dict("list") == {"feature": ["<b>"], "p": [result.p]}
    assert result.overall.lower < -3 < result.overall.upper
    assert "<b> >= 0." in repr(result) and "<b>" not in result._repr_html_()

    trial.iloc[0] = np.nan
    with pytest.warns(cdtrees.CdtWarning, match="1 row"):
        labels = pickle.loads(pickle.dumps(result)).predict(trial)
    assert labels.index.equals(trial.index)
    assert labels.iloc[0].isna().all() and labels.subgroup.dtype == "Int64"
    assert labels.effect.tolist()[1:] == [result.subgroups.estimate[each - 1] for each in labels.subgroup.dropna()]
    database = sqlite3.connect(":memory:")
    trial.to_sql("trial", database)
    query = f"SELECT {result.to_sql('sqlite')} FROM trial ORDER BY rowid"
    assert [row[0] for row in database.execute(query)] == [None, *labels.subgroup.dropna()]

    result.save(tmp_path / "kept")
    assert {"report.html", "rows.csv", "subgroups.csv", "charts"} < set(os.listdir(tmp_path / "kept"))
    assert vars(cdtrees.load(tmp_path / "kept")) == vars(result)

    mine = tmp_path / "kept/charts/survival.svg"
    mine.write_text("mine")
    result.save(tmp_path / "kept")
    with pytest.raises(cdtrees.InputError, match="survival.svg, which cdt did not write"):
        cdtrees.fit(trial.iloc[:0], "y", "z", out=tmp_path / "kept")
    (tmp_path / "kept/rows.csv").write_text("mine")
    with pytest.raises(cdtrees.InputError, match="rows.csv, which has changed"):
        result.save(tmp_path / "kept")
    assert mine.read_text() == (tmp_path / "kept/rows.csv").read_text() == "mine"


def test_waivers_and_what_was_settled_are_shown(trial):
    result = cdtrees.fit(trial, "y", "z", bootstraps=0, accept=["status"])
    assert (result.accepted, result.settled) == (["status"], result.document["settled"])
    assert result.replication["verdict"] == "agrees"
    scaled = trial.assign(x=trial.x * 100 + 100)
    with pytest.raises(cdtrees.InputError, match="--accept units"):
        result.predict(scaled)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cdtrees.CdtWarning)
        assert result.predict(scaled, accept="units").subgroup.nunique() == 1


def test_each_arm_has_its_columns_and_a_policy_its_actions(trial):
    arm = np.where(trial.z, ["1", "1", "2", "2"] * 100, "0")
    trial = trial.assign(z=arm, y=trial.y.to_numpy() * np.where(arm == "2", -1, 1))
    result = cdtrees.fit(trial, "y", "z", control=0, arms=[1, 2], policy=True, cost={1: 20, 2: 20}, value=10,
                         bootstraps=0)
    last = result.subgroups.iloc[-1]
    assert [last.arms_1_estimate, last.arms_2_estimate] == pytest.approx([6, -6], abs=1.5)
    assert result.predict(pd.DataFrame({"x": [0.1, 0.9]})).action.tolist() == ["0", "1"]
    assert result.to_sql(column="subgroup") != result.to_sql()


def test_strata_are_a_list_and_propensities_a_mapping(trial):
    trial = trial.assign(z=["0", "a, b", "0", "c=1"] * 100, pa=0.25, pc=0.25, wave=np.arange(400) // 200)
    trial["site, town"] = np.arange(400) // 4 % 2
    arms = {"control": "0", "arms": "all", "covariates": ["x"], "bootstraps": 0, "latest_year": 2030}
    crossed = cdtrees.fit(trial, "y", "z", strata=["site, town", "wave"], **arms)
    assert crossed.document["study"]["strata"] == "site, town,wave"
    known = cdtrees.fit(trial, "y", "z", propensity={"a, b": "pa", "c=1": "pc"}, **arms)
    assert {each["name"] for each in known.document["columns"] if "propensity" in each["role"]} == {"pa", "pc"}


def test_with_no_subgroups_any_rows_are_labelled(trial):
    result = cdtrees.fit(trial.assign(y=trial.y.to_numpy() - 6 * trial.z * (trial.x > 0.5)), "y", "z", bootstraps=0)
    assert result.predict(pd.DataFrame(index=["a", "b"])).subgroup.to_dict() == {"a": 1, "b": 1}


def test_an_object_with_econmls_interface_is_a_teacher(trial):
    from sklearn.tree import DecisionTreeRegressor

    class TwoTrees:
        def fit(self, Y, T, *, X):
            warnings.warn("a word from the model")
            self.trees = [DecisionTreeRegressor(max_depth=1).fit(X[T == arm], Y[T == arm]) for arm in (0, 1)]

        def effect(self, X):
            return (self.trees[1].predict(X) - self.trees[0].predict(X))[:, None]

    model = TwoTrees()
    trial["site"] = ["a", "a", "b", "b", None] * 80
    trial["dose"] = [1, 2, 3, 4, 5, 6, 7, np.nan] * 25 + [8, 7, np.nan, 5, 4, 3, 2, 1] * 25
    with pytest.warns(cdtrees.CdtWarning, match="a word from the model"):
        result = cdtrees.fit(trial, "y", "z", teacher=["grf", model], bootstraps=5, set={"grf.trees": 100})
    assert {each["teacher"] for each in result.document["stability"]} == {"grf", "script"}
    assert not hasattr(model, "trees")
    with pytest.raises(TypeError, match="effect"):
        cdtrees.fit(trial, "y", "z", teacher=DecisionTreeRegressor())


def test_warnings_and_caveats_are_pythons(trial):
    trial["region"] = np.random.default_rng(1).choice(["EU", "US", "N/A"], 400)
    trial["y"] = trial.y.mask(trial.z.to_numpy() & (np.arange(400) % 10 == 0))
    with pytest.warns(cdtrees.CdtWarning) as caught:
        result = cdtrees.fit(trial, "y", "z", covariates=["x", "region"], **QUICK)
    assert '"N/A" is read as missing' in str(caught[0].message) and caught[0].filename == __file__
    assert [str(each.message) for each in caught if each.category is cdtrees.CaveatWarning] == result.caveats != []


@pytest.mark.parametrize("options, message", [
    ({"non_sense": 1}, "--non-sense"),
    ({"teacher": "rboost"}, "xgboost4j"),
    ({"covariates": []}, "is empty"),
    ({}, "row 7 of the data frame"),
])
def test_errors_are_pythons(trial, options, message):
    trial.iloc[6, 0] = np.inf
    with pytest.raises(ValueError, match=message):
        cdtrees.fit(trial, "y", "z", **options)


@pytest.mark.parametrize("variable", ["PATH", "JAVA_HOME"])
def test_without_java_it_says_how_to_get_it(trial, monkeypatch, tmp_path, variable):
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv(variable, str(tmp_path))
    with pytest.raises(cdtrees.CdtError, match="adoptium"):
        cdtrees.fit(trial, "y", "z")


def test_javas_own_reason_is_given_and_its_options_are_obeyed(trial, monkeypatch):
    for options, reason in ("-Xmx8gb", "Invalid maximum heap size"), ("-XX:+UseG1GC -XX:+UseSerialGC", "Multiple garb"):
        monkeypatch.setenv("CDT_OPTS", options)
        with pytest.raises(cdtrees.CdtError, match=reason) as caught:
            cdtrees.fit(trial, "y", "z")
        assert "adoptium" not in str(caught.value)
    monkeypatch.delenv("CDT_OPTS")
    monkeypatch.setenv("_JAVA_OPTIONS", "-XX:+UseG1GC")
    assert cdtrees.fit(trial, "y", "z", **QUICK).overall.estimate == pytest.approx(3, abs=1)


def test_an_interrupt_leaves_no_process_or_file(trial, tmp_path):
    script, note = tmp_path / "slow.py", tmp_path / "slow.py.note"
    script.write_text(
        "import os, time\ndef predict(model, x): pass\ndef fit(x):\n"
        "    with open(__file__ + '.new', 'w') as note: print(os.getpid(), os.environ['TMPDIR'], file=note)\n"
        "    os.rename(note.name, __file__ + '.note'); time.sleep(600)"
    )

    def interrupt():
        while not note.exists():
            time.sleep(0.05)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        cdtrees.fit(trial, "y", "z", script=script, threads=1, **QUICK)
    signal.signal(signal.SIGINT, previous)
    process, folder = note.read_text().strip().split(" ", 1)
    assert not os.path.exists(folder)
    with pytest.raises(ProcessLookupError):
        os.kill(int(process), 0)
