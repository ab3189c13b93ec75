"""Runs the cdt command, and turns what it says into Python's warnings and errors."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any, Iterable, Mapping, NamedTuple, Sequence

import pandas as pd

GET_JAVA = (
    "cdtrees needs Java 17 or later, on the PATH or in JAVA_HOME. Get it from https://adoptium.net, or with"
    " `apt install default-jre-headless`, `brew install --cask temurin` or `conda install -c conda-forge openjdk`."
)
NO_FIT_JAVA = "Java 17 or later|Java Runtime|Unrecognized option: --(module-path|enable-native-access)"


class CdtError(RuntimeError):
    """cdt could not run, or failed."""


class InputError(CdtError, ValueError):
    """The data or options cannot be analysed as given. The message names the remedy."""


class CdtWarning(UserWarning):
    """Something that cdt did with the data, or noticed in them."""


class CaveatWarning(CdtWarning):
    """Something that undermines the finding."""


class Ran(NamedTuple):
    text: str
    warnings: list[str]


def listed(value: Any) -> list[Any]:
    return [] if value is None else list(value) if pd.api.types.is_list_like(value) else [value]


def flags(options: Mapping[str, Any]) -> list[str]:
    """A list or a dictionary repeats its flag."""
    words = []
    for name, value in options.items():
        if isinstance(value, Mapping):
            items = [f"{key}={word(each)}" for key, each in value.items()]
        elif pd.api.types.is_list_like(value) and name not in ("script", "plugins", "by", "rule"):
            items = [quoted(word(each)) for each in value]
        else:
            items = [word(each) for each in listed(value)]
        if name == "covariates" and value is not None and not items:
            raise InputError("covariates is empty. List some, or leave it out to use every other column.")
        words += [f"--{name.replace('_', '-')}={item}" for item in items]
    return words


def word(value: Any) -> str:
    return str(value).lower() if pd.api.types.is_bool(value) else str(value)


def quoted(item: str) -> str:
    """The command splits a list at the commas that are not in quotes."""
    return '"' + re.sub(r'(["\\])', r"\\\1", item) + '"' if re.search('[,"]', item) else item


def launcher(words: Sequence[str], codebook: Path | None, new: Path | None) -> list[str]:
    home = Path(os.environ.get("CDT_HOME") or Path(__file__).with_name("cdt"))
    if not (home / "bin/cdt").is_file():
        raise CdtError(f"There is no cdt in {home}. Install cdtrees with pip, or set CDT_HOME to an unpacked archive.")
    if not os.environ.get("JAVA_HOME") and not shutil.which("java"):
        raise CdtError(f"Java was not found. {GET_JAVA}")
    if codebook and any(each.startswith("--codebook=") for each in words):
        raise InputError("The data frame has categories in their own order. Put the labels in it, and drop codebook.")
    if os.name != "nt":
        line = ["/bin/sh", str(home / "bin/cdt"), *words]
        # A result records its command, and a temporary file's name would make equal analyses differ.
        for number, flag, file in (3, "codebook", codebook), (4, "predict", new):
            if file:
                line = ["/bin/sh", "-c", f'exec "$@" --{flag}=/dev/fd/{number} {number}<"$0"', str(file), *line]
        return line
    words = [*words, *flags({"codebook": codebook, "predict": new})]
    for each in words:
        if re.search(r'["%&|<>^!\r\n]', each):
            raise InputError(f"Windows would act on a character in {each!r}. Rename that column or file.")
    return [str(home / "bin/cdt.cmd"), *words]


def run(words: Sequence[str], rows: Path | None = None, codebook: Path | None = None, new: Path | None = None) -> Ran:
    with open(rows or os.devnull, "rb") as stdin, subprocess.Popen(
        launcher(words, codebook, new), stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        try:
            out, err = process.communicate()
        except BaseException:
            # Asked to stop, and not killed, it first ends any interpreters that it started.
            process.terminate()
            process.communicate()
            raise
    said = err.decode(errors="replace")
    for name, frame in ("standard input", "the data frame"), ("/dev/fd/4", "the frame to predict"):
        said = re.sub(rf"line (\d+)(?= of {name})", lambda line: f"row {int(line[1]) - 1}", said).replace(name, frame)
    if process.returncode:
        error = re.search(r"^Error: (.*?)(\nRun cdt \w+ --help.*)?\Z", said, re.M | re.S)
        if not error or re.search("^Error: Could not create the Java Virtual Machine", said, re.M):
            # Java gives some of its reasons on standard output.
            reason = (out.decode(errors="replace") + said).strip()
            hint = f"\n{GET_JAVA}" if re.search(NO_FIT_JAVA, reason) else ""
            raise CdtError(f"cdt exited with status {process.returncode}. {reason}{hint}")
        hint = " To use that archive from here, set CDT_HOME to its folder." if "full archive" in error[1] else ""
        raise (InputError if process.returncode == 2 else CdtError)(error[1].strip() + hint)
    parts = re.split(r"^(?=Warning: |Note: )", said, flags=re.M)
    sys.stderr.write("".join(part for part in parts if not part.startswith("Warning: ")))
    return Ran(out.decode(), [part.removeprefix("Warning: ").strip() for part in parts if part.startswith("Warning: ")])


def warn(messages: Iterable[str], caveats: Sequence[str] = (), depth: int = 1) -> None:
    """Blames the line outside the package, which is so many calls above this function's caller."""
    for message in dict.fromkeys([*messages, *caveats]):
        warnings.warn(message, CaveatWarning if message in caveats else CdtWarning, stacklevel=2 + depth)
