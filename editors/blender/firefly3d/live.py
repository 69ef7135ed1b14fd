"""Keeps drawings up to date. Only those that the user has asked for since the file was opened are ever run."""

import atexit
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import bpy
from bpy.app import handlers
from bpy.app.handlers import persistent

from . import parameters, parts, scene_file, settings
from .runner import Outcome, Problem, Runner

IDLE_SECONDS = 0.2
BUSY_SECONDS = 0.03
NO_COMPILER = Problem("ff3dc was not found", advice="put it on the PATH, or choose it in the add-on's preferences")


@dataclass
class Session:
    runner: Runner
    root_name: str
    problem: Problem | None = None
    remarks: list[str] = field(default_factory=list)
    """What the latest good run drew, and its notes."""


sessions: dict[str, Session] = {}
is_rendering = False


def start(root: bpy.types.Object) -> Problem | None:
    """Gives the reason if it cannot."""
    stop(root)
    compiler = settings.find_compiler()
    if not compiler:
        return NO_COMPILER
    root.firefly3d.token = uuid.uuid4().hex
    sessions[root.firefly3d.token] = Session(Runner(compiler, source_of(root)), root.name)
    for scene in root.users_scene:
        parts.prepare(scene)
    if not bpy.app.timers.is_registered(tick):
        bpy.app.timers.register(tick, persistent=True)
    return None


def stop(root: bpy.types.Object) -> None:
    if session_of(root):
        sessions.pop(root.firefly3d.token).runner.close()


def session_of(root: bpy.types.Object) -> Session | None:
    return next((session for each, session in running() if each == root), None)


def running() -> list[tuple[bpy.types.Object, Session]]:
    """A copy of a root has the same token, but is a drawing of its own, which nobody has asked for yet."""
    found = []
    roots = settings.roots() if sessions else []
    for token, session in sessions.items():
        holders = [root for root in roots if root.firefly3d.token == token and root.users_collection]
        root = next((root for root in holders if root.name == session.root_name), holders[0] if holders else None)
        if root:
            session.root_name = root.name
            found.append((root, session))
    return found


def source_of(root: bpy.types.Object) -> Path:
    return Path(bpy.path.abspath(root.firefly3d.source)).absolute()


def advance(root: bpy.types.Object, session: Session, values: bpy.types.Object) -> bool:
    """Takes the parameters from `values`, and says whether anything has ended."""
    if source_of(root) != session.runner.source:
        session.runner.close()
        session.runner = Runner(session.runner.compiler, source_of(root))
    outcome = session.runner.advance(parameters.options(values))
    if outcome:
        take(root, session, outcome)
    return outcome is not None


def take(root: bpy.types.Object, session: Session, outcome: Outcome) -> None:
    session.problem = outcome.problem
    if not outcome.report:
        return
    parameters.adopt(root, outcome.report["parameters"])
    if outcome.problem:
        # The run was given a parameter that the source no longer has. The next one is not.
        is_outdated = outcome.report["fault"]["kind"] == "usage" and session.runner.options != parameters.options(root)
        session.problem = None if is_outdated else outcome.problem
        return
    parts.show(root, scene_file.read(session.runner.scene))
    counts = ((outcome.report["summary"][f"{noun}s"], noun) for noun in ("segment", "triangle", "solid"))
    drawn = ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for count, noun in counts if count)
    session.remarks = [drawn or "Nothing is drawn", *(note["message"] for note in outcome.report["notes"])]


def finish(root: bpy.types.Object, session: Session, values: bpy.types.Object) -> None:
    """Waits until the drawing is up to date."""
    while advance(root, session, values) or session.runner.process:
        session.runner.wait()


def tick() -> float | None:
    is_busy = False
    for root, session in [] if is_rendering else running():
        was_running = session.runner.process is not None
        if parts.is_being_edited(root):
            continue
        has_changed = advance(root, session, root) or was_running != (session.runner.process is not None)
        is_busy |= has_changed or was_running
        for window in bpy.context.window_manager.windows if has_changed else []:
            for area in window.screen.areas:
                area.tag_redraw()
    if not sessions:
        return None
    return BUSY_SECONDS if is_busy else IDLE_SECONDS


def after_frame_change(scene: bpy.types.Scene, depsgraph: bpy.types.Depsgraph) -> None:
    """A render must wait for each frame's drawing. The 3D view catches up by itself."""
    if not (is_rendering or bpy.app.background):
        return
    for root, session in running():
        # During a render, only this copy has the animated values.
        finish(root, session, root.evaluated_get(depsgraph))
        if session.problem:
            print(f"Firefly3D, frame {scene.frame_current}: {session.problem}")


def begin_render(*_: Any) -> None:
    global is_rendering
    is_rendering = True


def end_render(*_: Any) -> None:
    global is_rendering
    is_rendering = False


def stop_all(*_: Any) -> None:
    while sessions:
        sessions.popitem()[1].runner.close()


HANDLERS = (
    (handlers.frame_change_post, after_frame_change),
    (handlers.render_init, begin_render),
    (handlers.render_complete, end_render),
    (handlers.render_cancel, end_render),
    (handlers.load_pre, stop_all),
)


def register() -> None:
    for listeners, handler in HANDLERS:
        listeners.append(persistent(handler))
    atexit.register(stop_all)


def unregister() -> None:
    stop_all()
    atexit.unregister(stop_all)
    for listeners, handler in HANDLERS:
        listeners.remove(handler)
    if bpy.app.timers.is_registered(tick):
        bpy.app.timers.unregister(tick)
