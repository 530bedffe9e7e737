"""Builds the wheel, which holds the Java. It needs only Python's own library, so pip downloads nothing to build.

In a checkout, Maven makes the Java. A source archive holds it ready, as PySpark's does.
"""

import base64
import hashlib
import io
import shutil
import subprocess
import tarfile
import tomllib
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROJECT = tomllib.loads((HERE / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NAME = f"{PROJECT['name']}-{PROJECT['version']}"


def _java() -> dict[str, bytes]:
    """The launchers, their settings and the libraries, from the archive of `mvn package`."""
    maven = shutil.which("mvn")
    if maven is None:
        raise RuntimeError("building neurodrip from a checkout needs Maven and a JDK; a wheel needs neither")
    goals = ["-B", "-q", "-Dquick", "-Dmaven.test.skip", "-pl", "cli", "-am", "package"]
    subprocess.run([maven, *goals], cwd=HERE.parent, check=True)
    with zipfile.ZipFile(HERE.parent / "cli" / "target" / "quick" / f"{NAME}.zip") as archive:
        wanted = tuple(f"{NAME}/{folder}/" for folder in ("bin", "conf", "lib"))
        return {
            "neurodrip/java" + name.removeprefix(NAME): archive.read(name)
            for name in archive.namelist()
            if name.startswith(wanted) and not name.endswith("/")
        }


def _package() -> dict[str, bytes]:
    own = {
        path.relative_to(HERE).as_posix(): path.read_bytes()
        for path in sorted((HERE / "neurodrip").rglob("*"))
        if path.is_file() and "__pycache__" not in path.parts
    }
    return own if (HERE / "neurodrip" / "java").is_dir() else own | _java()


def _metadata() -> bytes:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {PROJECT['version']}"]
    lines += [f"Summary: {PROJECT['description']}", f"Requires-Python: {PROJECT['requires-python']}"]
    lines += [f"Requires-Dist: {needed}" for needed in PROJECT["dependencies"]]
    for extra, libraries in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {one}; extra == "{extra}"' for one in libraries)]
    return "\n".join([*lines, ""]).encode()


def _write_wheel(folder: str, files: dict[str, bytes]) -> str:
    about = f"{NAME}.dist-info"
    scripts = "".join(f"{name} = {function}\n" for name, function in PROJECT["scripts"].items())
    files = files | {
        f"{about}/METADATA": _metadata(),
        f"{about}/WHEEL": b"Wheel-Version: 1.0\nGenerator: neurodrip\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{about}/entry_points.txt": f"[console_scripts]\n{scripts}".encode(),
    }
    record = ""
    wheel = Path(folder, f"{NAME}-py3-none-any.whl")
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
            record += f"{name},sha256={digest},{len(content)}\n"
        archive.writestr(f"{about}/RECORD", f"{record}{about}/RECORD,,\n")
    return wheel.name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    return _write_wheel(wheel_directory, _package())


def build_editable(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """The package then runs the checkout's launcher."""
    return _write_wheel(wheel_directory, {"neurodrip.pth": f"{HERE}\n".encode()})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = _package() | {name: (HERE / name).read_bytes() for name in ("pyproject.toml", "wheel_backend.py")}
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz", compresslevel=1) as archive:
        for name, content in (files | {"PKG-INFO": _metadata()}).items():
            entry = tarfile.TarInfo(f"{NAME}/{name}")
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return f"{NAME}.tar.gz"
