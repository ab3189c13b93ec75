"""Planned subgroups and charts, on simulated data."""

import numpy as np
import pandas as pd
import pytest

import cdtrees


def simulated(seed):
    random = np.random.default_rng(seed)
    dose = pd.Categorical(random.choice(["low", "high"], 400), ["low", "high"], ordered=True)
    trial = pd.DataFrame({"x": random.random(400), "dose": dose, "z": [0, 1] * 200})
    return trial.assign(y=6 * trial.z * (trial.x > 0.5) + random.normal(size=400))


@pytest.mark.filterwarnings("ignore::cdtrees.CdtWarning")
def test_planned_subgroups_keep_their_order_and_are_drawn(tmp_path):
    trial = simulated(1)
    trial["up, or not"] = trial.y > 1
    plan = pd.DataFrame({"factor": "Band", "label": ["007", None], "rule": ["x >= 0.9", "x < 0.1"]})
    result = cdtrees.estimate(trial, ["y", "up, or not"], "z", by=["dose", "x:0.3,0.6"], plan=plan, out=tmp_path)
    levels = result.planned.query("outcome == 'y'")
    means = trial.groupby(["dose", "z"], observed=True).y.mean().unstack()

    assert list(result.planned.outcome.unique()) == ["y", "up, or not"]
    assert list(levels.label.iloc[[0, 1, 5, 6]]) == ["low", "high", "007", "x < 0.1"]
    np.testing.assert_allclose(levels.unadjusted_estimate[:2], (means[1] - means[0])[["low", "high"]])
    assert levels.trend_p[2] < 0.001
    assert result.plot().svg == (tmp_path / "charts/planned.svg").read_text("utf-8")
    assert result.plot("planned_ratios")._repr_svg_().startswith("<svg")
    with pytest.raises(cdtrees.InputError, match="Choose from: planned, planned_ratios"):
        result.plot("tree")


def test_a_result_is_tested_on_new_rows_and_not_on_its_own():
    found = cdtrees.fit(simulated(1), "y", "z", teacher="grf", bootstraps=0, set={"grf.trees": 100})
    assert found.plot().name == "forest" and found.planned.empty
    assert cdtrees.estimate(simulated(2), "y", "z", rules=found).replication["verdict"] == "agrees"
    with pytest.raises(cdtrees.InputError, match="rows that found"):
        cdtrees.estimate(simulated(1), "y", "z", rules=found)
