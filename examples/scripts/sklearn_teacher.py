"""An R-learner on scikit-learn's gradient boosting, which takes missing values as they are."""

import numpy as np
import pandas as pd
from sklearn.ensemble import HistGradientBoostingRegressor


def numbers(x):
    x = pd.get_dummies(x)
    return x.apply(pd.to_numeric).mask(x.isna()).to_numpy(float)


def fit(x, treatment, outcome, propensities, expected_outcomes, weights, seed):
    z = treatment - propensities
    x = numbers(x)
    # scikit-learn 1.9 refuses a column with no values, as a rare measurement may be in one fold.
    x = np.where(np.isnan(x).all(axis=0), 0, x)
    model = HistGradientBoostingRegressor(max_depth=3, max_iter=50, random_state=seed)
    return model.fit(x, (outcome - expected_outcomes) / z, sample_weight=weights * z**2)


def predict(model, x):
    return model.predict(numbers(x))
