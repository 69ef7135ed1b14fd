"""Prints the licences of everything built into ff3dc: licences.py CARGO_TARGET_FOLDER."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

LICENCE_NAME = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# With the Debian package that has each one's terms. libstdc++'s exception to the GPL asks for no notice.
LLVM_DEPENDENCIES = {"libffi (MIT)": "libffi-dev", "zlib (Zlib)": "zlib1g-dev", "zstd (BSD-3-Clause)": "libzstd-dev"}


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace").strip()


def crates() -> Iterator[tuple[str, str]]:
    """The compiler's crates and the runtime's, each with each of its licence texts."""
    tree = "cargo tree --locked --workspace --edges normal,no-proc-macro --prefix none"
    linked = {tuple(line.split()[:2]) for line in output(*tree.split()).splitlines()}
    host = output("rustc", "--print", "host-tuple").strip()
    metadata = json.loads(output("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", host))
    for package in metadata["packages"]:
        if package["source"] is None or (package["name"], "v" + package["version"]) not in linked:
            continue
        name = f"{package['name']} {package['version']} ({package['license']})"
        files = sorted(Path(package["manifest_path"]).parent.rglob("*"))
        texts = [read(path) for path in files if LICENCE_NAME.match(path.name) and path.is_file()]
        authors = ", ".join(package["authors"]) or f"the {package['name']} authors"
        for text in texts or [f"By {authors}. It ships no licence file; its terms are those named above."]:
            yield name, text


def others(target: Path) -> Iterator[tuple[str, str]]:
    page = max(target.glob("release/build/ff3d-view-*/out/licences.txt"), key=lambda path: path.stat().st_mtime)
    yield "The preview page: three.js (MIT), CodeMirror (MIT) and what they use", read(page)
    yield "LLVM 19 (Apache-2.0 WITH LLVM-exception)", read(Path("/usr/share/doc/llvm-19-dev/copyright"))
    for name, package in LLVM_DEPENDENCIES.items():
        yield name, read(Path("/usr/share/doc", package, "copyright"))
    yield (
        "The Rust standard library (MIT OR Apache-2.0)",
        "Copyright The Rust Project Contributors. Used under Apache-2.0, whose text is in this file.",
    )


def main() -> None:
    users: dict[str, list[str]] = defaultdict(list)
    for name, text in [*others(Path(sys.argv[1])), *crates()]:
        users[text].append(name)
    print("ff3dc includes the following software and the DejaVu Sans font.")
    for text, names in users.items():
        print("", "=" * 80, *names, "-" * 80, text, sep="\n")


if __name__ == "__main__":
    main()
