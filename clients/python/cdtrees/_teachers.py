"""Turns teachers that are Python objects into scripts, and has scripts run by this Python."""

from __future__ import annotations

import importlib
import pickle
import shutil
import sys
from pathlib import Path
from typing import Any

from ._command import InputError, listed


def as_options(options: dict[str, Any], folder: Path) -> dict[str, Any]:
    given = options.get("teacher")
    # An estimator may be iterable, as forests are.
    teachers = [given] if hasattr(given, "fit") else listed(given)
    models = [each for each in teachers if not isinstance(each, str)]
    scripts = listed(options.get("script"))
    count = len(scripts) + len(models)
    if not count:
        return options
    settings = ["script.python=" + sys.executable]
    for model in models:
        scripts.append(as_script(model, folder / f"teacher_{len(scripts) + 1}.py"))
        settings.append(("script" if count == 1 else f"script_{len(scripts)}") + ".numeric=true")
    own = options.get("set")
    settings += [f"{key}={value}" for key, value in own.items()] if isinstance(own, dict) else listed(own)
    ids = [each for each in teachers if isinstance(each, str)]
    # A stack takes in every script, so an object beside it needs no id.
    if "stack" not in ids:
        ids = [each if isinstance(each, str) else "script" for each in teachers]
    return {
        **options,
        "teacher": ",".join(dict.fromkeys(ids)) or None,
        "script": scripts,
        "set": dict(setting.partition("=")[::2] for setting in settings),
    }


def as_script(model: Any, file: Path) -> Path:
    if isinstance(model, type) or not all(callable(getattr(model, name, None)) for name in ("fit", "effect")):
        raise TypeError(f"teacher is {model!r}. Give an id, or an object with fit(Y, T, X=) and effect(X).")
    try:
        packed = pickler().dumps(model)
    except Exception as error:
        raise InputError(f"The teacher cannot be pickled: {error}. Write it as a script instead.") from error
    if pickler() is pickle and b"__main__" in packed:
        raise InputError("The teacher uses code from this notebook or program. To send that, install cloudpickle.")
    file.with_suffix(".pickle").write_bytes(pickle.dumps((sys.path, packed)))
    return Path(shutil.copyfile(Path(__file__).with_name("_econml.py"), file))


def pickler() -> Any:
    """Only cloudpickle can send a class that was defined in a notebook. scikit-learn brings a copy, in joblib."""
    for name in "cloudpickle", "joblib.externals.cloudpickle":
        try:
            return importlib.import_module(name)
        except ImportError:
            continue
    return pickle
