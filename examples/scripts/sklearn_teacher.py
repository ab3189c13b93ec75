"""An R-learner on scikit-learn's gradient boosting, which takes missing values as they are."""

import pandas as pd
from sklearn.ensemble import HistGradientBoostingRegressor


def numbers(x):
    return pd.get_dummies(x).apply(pd.to_numeric).to_numpy(float)


def fit(x, treatment, outcome, propensities, expected_outcomes, weights, seed):
    z = treatment - propensities
    model = HistGradientBoostingRegressor(max_depth=3, max_iter=50, random_state=seed)
    return model.fit(numbers(x), (outcome - expected_outcomes) / z, sample_weight=weights * z**2)


def predict(model, x):
    return model.predict(numbers(x))
