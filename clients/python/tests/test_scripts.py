"""Tests of what scripts get, which differs between releases of pandas and scikit-learn. The data are simulated."""

import os

import numpy as np
import pandas as pd
import pytest

import cdtrees

pytestmark = pytest.mark.filterwarnings("ignore::cdtrees.CdtWarning")
EXAMPLES = os.environ.get("CDT_EXAMPLES", os.path.join(os.path.dirname(__file__), "../../../examples"))


def test_the_example_teacher_takes_a_column_that_is_empty_in_a_fold_and_durations_have_one_unit(tmp_path):
    random = np.random.default_rng(4)
    trial = pd.DataFrame({"seconds": random.integers(100, size=400).astype(float), "z": [0, 1] * 200, "rare": np.nan})
    trial["y"] = 6 * trial.z * (trial.seconds >= 50) + random.normal(size=400)
    trial["held"] = [0, 0, 0, 0, 1, 1, 0, 0] * 50
    # Of the training rows, only one has a fraction of a second, and only one has the rare measurement.
    trial.loc[0, "seconds"] += 0.5
    trial.loc[[0, 4, 5], "rare"] = [1, 2, 3]
    trial["wait"] = pd.to_timedelta(trial.pop("seconds"), "s")
    script = tmp_path / "teacher.py"
    with open(os.path.join(EXAMPLES, "scripts/sklearn_teacher.py")) as example:
        script.write_text(example.read() + """
example_numbers = numbers
def numbers(x):
    with open(__file__ + ".seen", "a") as seen:
        print(x.wait.dtype, x.rare.notna().any(), file=seen)
    return example_numbers(x)
""")
    result = cdtrees.fit(trial, "y", "z", script=script, holdout_column="held", bootstraps=0, threads=1)
    assert set((tmp_path / "teacher.py.seen").read_text().splitlines()) == {
        "timedelta64[ns] True", "timedelta64[ns] False"}
    assert result.subgroups.estimate.tolist() == pytest.approx([0, 6], abs=1)


def test_a_classifier_teaches_a_yes_or_no_outcome():
    from sklearn.linear_model import LogisticRegression

    class TwoClassifiers:
        def fit(self, Y, T, *, X):
            self.models = [LogisticRegression().fit(X[T == arm], Y[T == arm]) for arm in (0, 1)]

        def effect(self, X):
            return self.models[1].predict_proba(X)[:, 1] - self.models[0].predict_proba(X)[:, 1]

    random = np.random.default_rng(5)
    trial = pd.DataFrame({"x": random.integers(2, size=1000), "u": random.random(1000), "z": [0, 1] * 500})
    trial["y"] = random.random(1000) < 0.2 + 0.6 * trial.z * trial.x
    result = cdtrees.fit(trial, "y", "z", teacher=TwoClassifiers(), bootstraps=0, threads=1)
    assert result.subgroups.estimate.tolist() == pytest.approx([0, 0.6], abs=0.2)
