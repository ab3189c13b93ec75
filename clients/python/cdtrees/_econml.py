"""The script that stands for an object with EconML's interface, which is pickled beside a copy of this file."""

import pickle
import sys
from pathlib import Path
from typing import Any


def fit(x: Any, treatment: Any, outcome: Any, weights: Any) -> Any:
    sys.path[1:], packed = pickle.loads(Path(__file__).with_suffix(".pickle").read_bytes())
    model = pickle.loads(packed)
    model.fit(outcome, treatment, X=x, **({"sample_weight": weights} if (weights != 1).any() else {}))
    return model


def predict(model: Any, x: Any) -> Any:
    return model.effect(x)
