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


class Oracle:
    def fit(self, Y, T, *, X):
        pass

    def effect(self, X):
        return 6.0 * (X.x > 0.5)


def step_trial():
    random = np.random.default_rng(6)
    trial = pd.DataFrame({"x": random.random(400), "site": random.choice(["007", "7", "NA"], 400), "z": [0, 1] * 200})
    return trial.assign(y=6 * trial.z * (trial.x > 0.5) + random.normal(size=400))


def test_predictions_are_on_the_index_of_the_new_rows_and_are_saved(tmp_path):
    new = pd.DataFrame({"site": ["NA", "007", "unseen", None], "x": [0.9, 0.1, 0.9, None]}, index=list("dcba"))
    with pytest.warns(cdtrees.CdtWarning, match="empty in 2 of 4 rows"):
        result = cdtrees.fit(step_trial(), "y", "z", teacher=Oracle(), predict=new, bootstraps=0, out=tmp_path)
    pd.testing.assert_series_equal(
        result.predictions.teacher_effect, pd.Series([6, 0, np.nan, np.nan], new.index, name="teacher_effect"))
    pd.testing.assert_series_equal(result.predictions.subgroup, result.predict(new).subgroup)
    pd.testing.assert_frame_equal(cdtrees.load(tmp_path).predictions, result.predictions.reset_index(drop=True))
    with pytest.raises(cdtrees.InputError, match='"high" in row 1 of the frame to predict'):
        cdtrees.fit(step_trial(), "y", "z", predict=new.assign(x="high"))


def test_an_object_beside_the_stack_joins_it():
    result = cdtrees.fit(step_trial(), "y", "z", teacher=["stack", Oracle()], bootstraps=0,
                         set={"selection.maxSeconds": 1})
    weights = {each["teacher"]: each["weight"] for each in result.document["teachers"]}
    assert result.document["teacher"] == "stack" and weights["script"] > 0.1
    assert result.predictions is None
