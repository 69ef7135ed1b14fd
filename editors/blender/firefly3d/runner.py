"""Builds a program when its files change, and runs it when its options do. It never waits unless asked to."""

import json
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Stamp = tuple[int, int, int] | None

# A younger run is left to finish, so that something shows while a slider is being dragged.
PATIENCE_SECONDS = 1.0


@dataclass
class Problem:
    message: str
    file: str = ""
    line: int = 0
    advice: str = ""

    @staticmethod
    def of(message: Json) -> "Problem":
        advice = message.get("help") or message.get("label") or ""
        return Problem(message["message"], message.get("file") or "", message.get("line") or 0, advice)

    @property
    def place(self) -> str:
        return f"{Path(self.file).name}, line {self.line}" if self.line else ""

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


@dataclass
class Outcome:
    problem: Problem | None = None
    report: Json | None = None
    """Present if the program was started."""


class Runner:
    def __init__(self, compiler: str, source: Path) -> None:
        self.compiler, self.source = compiler, source
        self.temporary = tempfile.TemporaryDirectory(prefix="firefly3d-")
        self.folder = Path(self.temporary.name)
        self.scene = self.folder / "scene.glb"
        self.stamps: dict[Path, Stamp] | None = None
        self.process: subprocess.Popen[bytes] | None = None
        self.started = 0.0
        self.is_built = False
        self.options: list[str] | None = None
        """Those of the latest run since the latest build."""

    def advance(self, options: list[str]) -> Outcome | None:
        """Starts what is due. Gives an outcome when a run ends, or a build fails."""
        try:
            return self.step(options)
        except (OSError, ValueError) as error:
            self.stop()
            return Outcome(Problem(f"cannot run {self.compiler}: {error}"))

    def wait(self) -> None:
        if self.process:
            self.process.wait()

    def stop(self) -> None:
        if self.process:
            self.process.kill()
            self.process.wait()
        self.process = None

    def close(self) -> None:
        self.stop()
        self.temporary.cleanup()

    def step(self, options: list[str]) -> Outcome | None:
        if self.stamps is None or any(stamp_of(path) != stamp for path, stamp in self.stamps.items()):
            self.build()
        if self.process and self.process.poll() is not None:
            status, self.process = self.process.returncode, None
            outcome = self.after_run(status) if self.is_built else self.after_build(status)
            if outcome:
                return outcome
        is_free = not self.process or time.monotonic() - self.started > PATIENCE_SECONDS
        if self.is_built and options != self.options and is_free:
            self.options = options
            fixed = ["-q", "--style=curves", f"--output={self.scene}", f"--report={self.folder / 'report.json'}"]
            self.start([str(self.folder / "program"), *fixed, *options], "report.json")
        return None

    def build(self) -> None:
        self.stamps = {path: stamp_of(path) for path in self.stamps or [self.source]}
        self.is_built, self.options = False, None
        outputs = [f"--output={self.folder / 'program'}", f"--inputs={self.folder / 'inputs.json'}"]
        self.start(
            [self.compiler, "build", "--cpu=native", "--message-format=json", *outputs, "--", str(self.source)],
            "inputs.json",
        )

    def start(self, command: list[str], result: str) -> None:
        self.stop()
        (self.folder / result).unlink(missing_ok=True)
        with (self.folder / "messages").open("wb") as messages:
            self.process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=messages)
        self.started = time.monotonic()

    def after_build(self, status: int) -> Outcome | None:
        earlier = self.stamps or {}
        if (self.folder / "inputs.json").exists():
            inputs = map(Path, json.loads((self.folder / "inputs.json").read_bytes()))
            self.stamps = {path: earlier[path] if path in earlier else stamp_of(path) for path in inputs}
        self.is_built = status == 0
        return None if self.is_built else Outcome(self.first_problem(status))

    def after_run(self, status: int) -> Outcome:
        if not (self.folder / "report.json").exists():
            return Outcome(self.first_problem(status))
        report = json.loads((self.folder / "report.json").read_bytes())
        return Outcome(Problem.of(report["fault"]) if report["fault"] else None, report)

    def first_problem(self, status: int) -> Problem:
        lines = (self.folder / "messages").read_text(encoding="utf-8", errors="replace").splitlines()
        for message in (json.loads(line) for line in lines if line.startswith("{") and line.endswith("}")):
            if message["type"] in ("error", "fault"):
                return Problem.of(message)
        advice = "the add-on needs the ff3dc that it came with, or a later one"
        return Problem(lines[0] if lines else f"{self.compiler} ended with status {status}", advice=advice)


def stamp_of(path: Path) -> Stamp:
    try:
        facts = path.stat()
    except OSError:
        return None
    return facts.st_mtime_ns, facts.st_size, facts.st_ino
