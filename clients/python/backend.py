"""Builds the package for pip (PEP 517), with the core of cdt inside. It needs no Python package to do so."""

from __future__ import annotations

import base64
import hashlib
import io
import os
import subprocess
import tarfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
METADATA = """Metadata-Version: 2.1
Name: cdtrees
Version: {version}
Summary: Causal distillation trees: for whom does this treatment work?
License: Apache-2.0
Requires-Python: >=3.9
Requires-Dist: pandas>=1.5
Requires-External: Java (>=17)
Provides-Extra: notebook
Requires-Dist: cloudpickle; extra == "notebook"
Description-Content-Type: text/markdown

{readme}"""
WHEEL = b"Wheel-Version: 1.0\nGenerator: cdtrees\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def core() -> Path:
    """A source distribution carries the core. A checkout builds it, with a JDK and Maven."""
    if (HERE / "cdtrees/cdt").is_dir():
        return HERE / "cdtrees/cdt"
    root = HERE.parents[1]
    build = ["mvn.cmd", "-q", "-Dquick", "-DskipTests", "-pl", "cdt-cli", "-am", "package"]
    subprocess.run(build if os.name == "nt" else ["sh", "cdt", "--version"], cwd=root, check=True)
    return root / "cdt-cli/target/cdt-core"


def contents() -> tuple[str, bytes, dict[str, bytes]]:
    """The name with the version, the metadata, and the package's files."""
    home = core()
    version = next(home.glob("lib/cdt-cli-*.jar")).stem.removeprefix("cdt-cli-").replace("-SNAPSHOT", ".dev0")
    files = {f"cdtrees/{file.name}": file for file in (HERE / "cdtrees").iterdir()}
    files.update({f"cdtrees/cdt/{file.relative_to(home).as_posix()}": file for file in home.rglob("*")})
    metadata = METADATA.format(version=version, readme=(HERE / "README.md").read_text("utf-8")).encode()
    return f"cdtrees-{version}", metadata, {name: files[name].read_bytes() for name in files if files[name].is_file()}


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    name, metadata, files = contents()
    files.update({f"{name}.dist-info/METADATA": metadata, f"{name}.dist-info/WHEEL": WHEEL})
    record = ""
    with zipfile.ZipFile(Path(wheel_directory, f"{name}-py3-none-any.whl"), "w") as wheel:
        for path, data in sorted(files.items()):
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if "/bin/" in path else 0o100644) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
            record += f"{path},sha256={digest},{len(data)}\n"
        wheel.writestr(zipfile.ZipInfo(f"{name}.dist-info/RECORD"), f"{record}{name}.dist-info/RECORD,,\n")
    return f"{name}-py3-none-any.whl"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    name, metadata, files = contents()
    files.update({file: (HERE / file).read_bytes() for file in ("pyproject.toml", "backend.py", "README.md")})
    with tarfile.open(Path(sdist_directory, f"{name}.tar.gz"), "w:gz") as archive:
        for path, data in sorted({**files, "PKG-INFO": metadata}.items()):
            entry = tarfile.TarInfo(f"{name}/{path}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return f"{name}.tar.gz"
