"""Answers cdt's requests with a script's fit and predict. Request.java and Reply.java give the format."""

from __future__ import annotations

import inspect
import os
import platform
import queue
import random
import shutil
import signal
import struct
import sys
import threading
import traceback
import types
import warnings
from typing import Any, BinaryIO

FOLDER = os.environ["CDT_EXCHANGE"]
MOST_WARNINGS = 5


class Refusal(Exception):
    """The script does not keep its side of the contract."""


def read_int(file: BinaryIO) -> int:
    return int.from_bytes(file.read(4), "big")


def read_text(file: BinaryIO) -> str:
    return file.read(read_int(file)).decode()


def read_table(file: BinaryIO) -> Any:
    import numpy as np
    import pandas as pd

    rows = read_int(file)
    columns = {}
    for _ in range(read_int(file)):
        name, kind = read_text(file), read_text(file)
        levels = [read_text(file) for _ in range(read_int(file))]
        values: Any = np.frombuffer(file.read(8 * rows), ">f8").astype(float)
        if kind == "CATEGORICAL":
            values = pd.Categorical.from_codes(np.nan_to_num(values, nan=-1).astype(int), levels)
        elif kind == "DATE":
            values = pd.to_datetime(np.round(values * 86400), unit="s")
        elif kind == "DURATION":
            # pandas 3 would choose the unit from the values, and so one for fit and another for predict.
            values = pd.to_timedelta(values, unit="s").astype("timedelta64[ns]")
        columns[name] = values
    return pd.DataFrame(columns)


def load(path: str) -> types.ModuleType:
    """Runs the file afresh, so that no fit can see what another left in its variables."""
    name = os.path.splitext(os.path.basename(path))[0]
    if name in sys.modules and getattr(sys.modules[name], "__file__", None) != path:
        name = "cdt_script"
    script = sys.modules[name] = types.ModuleType(name)
    script.__file__ = path
    sys.path[0] = os.path.dirname(path)
    with open(path, "rb") as file:
        exec(compile(file.read(), path, "exec", dont_inherit=True), script.__dict__)
    for function in "fit", "predict":
        if not callable(getattr(script, function, None)):
            raise Refusal(f"It defines no function {function}. It needs fit(x, ...) and predict(model, x).")
    return script


def wanted(fit: Any, offered: dict[str, Any], weighted: bool) -> dict[str, Any]:
    """The arguments that fit names after its first."""
    parameters = list(inspect.signature(fit).parameters.values())[1:]
    for each in parameters:
        if each.name not in offered and each.default is each.empty and each.kind is not each.VAR_KEYWORD:
            raise Refusal(f"Its fit asks for {each.name}. After the data frame it may name: {', '.join(offered)}.")
    if any(each.kind is each.VAR_KEYWORD for each in parameters):
        return offered
    names = [each.name for each in parameters if each.name in offered]
    if weighted and "weights" not in names:
        raise Refusal("The rows are weighted, and its fit has no argument named weights. Add one, and use it.")
    return {name: offered[name] for name in names}


def predictions() -> bytes:
    import numpy as np

    # Older pandas warns as it turns NaN into a missing time.
    with open(os.path.join(FOLDER, "request"), "rb") as file, np.errstate(invalid="ignore"):
        path, seed, weighted = read_text(file), read_int(file), read_int(file)
        x, per_row, new = read_table(file), read_table(file), read_table(file)
    os.remove(file.name)
    offered = {name: np.array(per_row[name], int if name in ("treatment", "clusters") else float) for name in per_row}
    random.seed(seed)
    np.random.seed(seed)
    script = load(path)
    # Again, because a first import may have drawn numbers that a later one does not.
    random.seed(seed)
    np.random.seed(seed)
    answer = script.predict(script.fit(x, **wanted(script.fit, {**offered, "seed": seed}, bool(weighted))), new)
    values = np.asarray(answer)
    if answer is None or values.dtype.kind not in "fiubO" or values.shape[1:] not in ((), (1,)):
        raise Refusal(f"Its predict returned {type(answer).__name__} of shape {values.shape}, not a number a row.")
    return values.astype(">f8").tobytes()


def describe(error: BaseException) -> str:
    if isinstance(error, Refusal):
        return str(error)
    message = "".join(traceback.format_exception_only(type(error), error)).strip()[:2000]
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    if own:
        message += f"\n  in {own[-1].name}, line {own[-1].lineno}: {own[-1].line}"
    if isinstance(error, ImportError):
        message += f"\nInstall what is missing for {sys.executable}. {{remedy}}"
    return message


def text(value: str) -> bytes:
    data = value.encode(errors="replace")
    return struct.pack(">i", len(data)) + data


def reply() -> None:
    values, error = b"", ""
    with warnings.catch_warnings(record=True) as caught:
        try:
            values = predictions()
        except BaseException as failure:
            error = describe(failure)
    said = list(dict.fromkeys(str(each.message)[:500] for each in caught))[:MOST_WARNINGS]
    with open(os.path.join(FOLDER, "unfinished"), "wb") as file:
        file.write(text(f"Python {platform.python_version()}") + text(error) + struct.pack(">i", len(said)))
        file.write(b"".join(map(text, said)) + struct.pack(">i", len(values) // 8) + values)
    os.replace(file.name, os.path.join(FOLDER, "reply"))


def listen(channel: int, requests: queue.Queue[bytes]) -> None:
    """The channel closes only if cdt was killed outright. Then nobody else is left to tidy up."""
    while line := os.read(channel, 1):
        requests.put(line)
    shutil.rmtree(FOLDER, ignore_errors=True)
    os._exit(1)


def main() -> None:
    # Ctrl-C is for cdt to act on, while this process can still lead it to any children.
    signal.signal(signal.SIGINT, lambda *_: None)
    requests: queue.Queue[bytes] = queue.Queue()
    threading.Thread(target=listen, args=(os.dup(0), requests), daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    while requests.get():
        reply()


if __name__ == "__main__":
    main()
