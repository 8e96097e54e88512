"""Checks formatting and scripts, and runs clang-tidy on every source file.

Parsing library headers is most of clang-tidy's work, so the files of a folder that share their
flags are checked as one unit, as they are compiled. A unit that passed is not checked again until
its text, its headers, its flags or the checks change.
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "selvage-lint"
FOLDERS = ("core", "render", "ui", "app", "tests")
PROJECT_INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)

Flags = tuple[str, ...]


def sources(*suffixes: str) -> list[Path]:
    return sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*")
                  if path.suffix in suffixes)


def flags_of(command: str) -> Flags:
    """What clang needs of a compile command: definitions, include paths and the standard."""
    words = shlex.split(command)
    # Open CASCADE's iterators derive from std::iterator, which clang reports from its headers.
    flags = ["-fPIC", "-Wall", "-Wextra", "-Wno-missing-field-initializers",
             "-Wno-deprecated-declarations"]
    for word, following in zip(words, words[1:]):
        if word.startswith(("-D", "-I", "-std=")):
            flags.append(word)
        elif word == "-isystem":
            flags += [word, following]
    return tuple(flags)


def units(build: Path) -> list[tuple[Flags, list[Path]]]:
    commands: dict[Path, str] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        members = PROJECT_INCLUDE.findall(unit.read_text()) if unit.parent.name == "Unity" else []
        commands.update({Path(path): entry["command"] for path in (unit, *members)})
    grouped: dict[tuple[Path, Flags], list[Path]] = {}
    for path in sources(".cpp"):
        grouped.setdefault((path.parent, flags_of(commands[path])), []).append(path)
    return [(flags, paths) for (_, flags), paths in grouped.items()]


def with_headers(paths: list[Path]) -> list[Path]:
    found = set(paths)
    pending = list(paths)
    while pending:
        headers = {ROOT / name for name in PROJECT_INCLUDE.findall(pending.pop().read_text())}
        pending += headers - found
        found |= headers
    return sorted(found)


def tidy(flags: Flags, paths: list[Path], build: Path, version: bytes) -> bool:
    digest = hashlib.sha256(version + " ".join(flags).replace(str(ROOT), "").encode())
    for path in [ROOT / ".clang-tidy", *with_headers(paths)]:
        digest.update(path.read_bytes())
    stamp = CACHE / digest.hexdigest()
    if stamp.exists():
        return True
    unit = build / "lint" / ("-".join(paths[0].relative_to(ROOT).parts))
    unit.parent.mkdir(exist_ok=True)
    # libepoxy refuses to follow any other OpenGL header.
    text = "#include <epoxy/gl.h>\n" if paths[0].parent.name == "ui" else ""
    unit.write_text(text + "".join(f'#include "{path}" // NOLINT\n' for path in paths))
    result = subprocess.run(
        ["clang-tidy-19", "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
         f"--header-filter=^{re.escape(str(ROOT))}/({'|'.join(FOLDERS)})/", str(unit), "--", *flags],
        capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    stamp.touch()
    return True


def passes(*command: str | Path) -> bool:
    return subprocess.run(command, cwd=ROOT, check=False).returncode == 0


def main(build: Path, fix: bool) -> int:
    CACHE.mkdir(parents=True, exist_ok=True)
    mode = ["-i"] if fix else ["--dry-run", "--Werror"]
    results = [
        passes("clang-format-19", *mode, *sources(".cpp", ".h")),
        passes("shellcheck", "dev", ".ci/run", "tests/fuzz/run"),
        passes("mypy", "--strict", f"--cache-dir={build / 'mypy'}", ".ci/lint.py"),
    ]
    version = subprocess.check_output(["clang-tidy-19", "--version"])
    largest_first = sorted(units(build), key=lambda unit: -len(unit[1]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results += pool.map(lambda unit: tidy(unit[0], unit[1], build, version), largest_first)
    print("Lint passed." if all(results) else "Lint failed.")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), "--fix" in sys.argv[2:]))
