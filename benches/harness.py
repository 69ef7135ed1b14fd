"""Builds programs, and times them side by side."""

import shlex
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
CLANG = "clang-19"


@dataclass
class Timing:
    seconds: float
    printed: str


@dataclass
class Comparison:
    name: str
    peer: str
    ours: float
    theirs: float
    is_charted: bool = False

    @property
    def ratio(self) -> float:
        return self.ours / self.theirs


@dataclass
class Figure:
    name: str
    value: str


Result = Comparison | Figure


@dataclass
class Bench:
    ff3dc: Path
    folder: Path
    rounds: int

    def run(self, command: str) -> Timing:
        """`ff3dc` and `BENCHES` in the command stand for the compiler and this folder."""
        words = [str(self.ff3dc) if word == "ff3dc" else word for word in shlex.split(command)]
        words = [word.replace("BENCHES", str(HERE)) for word in words]
        start = time.perf_counter()
        done = subprocess.run(words, cwd=self.folder, check=True, stdout=subprocess.PIPE, text=True)
        return Timing(time.perf_counter() - start, done.stdout)

    def race(self, *commands: str) -> list[Timing]:
        """Medians of runs taken in turn, after one to warm up. Each run starts with no `out.*` file on disk."""
        runs: list[list[Timing]] = [[] for _ in commands]
        for _ in range(self.rounds + 1):
            for timings, command in zip(runs, commands, strict=True):
                self.remove_outputs()
                timings.append(self.run(command))
        return [Timing(statistics.median(run.seconds for run in timings[1:]), timings[0].printed) for timings in runs]

    def peak_megabytes(self, command: str) -> float:
        self.run(f"/usr/bin/time --format %M --output peak {command}")
        self.remove_outputs()
        return int((self.folder / "peak").read_text()) * 1024 / 1e6

    def remove_outputs(self) -> None:
        for output in self.folder.glob("out.*"):
            output.unlink()


def require(is_true: bool, complaint: str) -> None:
    if not is_true:
        raise SystemExit(f"the comparison is not fair: {complaint}")
