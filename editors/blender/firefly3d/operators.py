"""The commands."""

from pathlib import Path
from typing import TypeAlias

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy_extras.io_utils import ImportHelper

from . import live, parameters, settings
from .runner import Problem
from .settings import declare

Context: TypeAlias = bpy.types.Context
Result = set[str]

WAIT = BoolProperty(default=True, options={"HIDDEN", "SKIP_SAVE"}, description="Return only when it is drawn")


@declare(filter_glob=StringProperty(default="*.ff3d;*.sfpl;*.3cad;*.scroll", options={"HIDDEN"}), wait=WAIT)
class Import(bpy.types.Operator, ImportHelper):
    """Run a Firefly3D, SFPL, 3CAD or scroll program, and keep its drawing up to date"""

    bl_idname = "import_scene.firefly3d"
    bl_label = "Import Firefly3D"
    bl_options = {"UNDO"}

    def invoke(self, context: Context, event: bpy.types.Event) -> Result:
        self.wait = False
        return set(ImportHelper.invoke(self, context, event))

    def execute(self, context: Context) -> Result:
        source = Path(bpy.path.abspath(self.filepath)).absolute()
        obstacle = Problem(f"there is no file {source}") if not source.is_file() else None
        if obstacle := obstacle or (None if settings.find_compiler() else live.NO_COMPILER):
            return complain(self, obstacle, {"CANCELLED"})
        root = bpy.data.objects.new(source.stem, None)
        root.firefly3d.source = str(source)
        context.collection.objects.link(root)
        for item in context.view_layer.objects.selected[:]:
            item.select_set(False)
        root.select_set(True)
        context.view_layer.objects.active = root
        # The root stays after an error, so that mending the source draws it.
        return complain(self, draw(root, self.wait), {"FINISHED"})


@declare(wait=WAIT, every=BoolProperty(options={"HIDDEN", "SKIP_SAVE"}, description="All the drawings in this file"))
class Draw(bpy.types.Operator):
    """Run the program, and again whenever it or a parameter changes"""

    bl_idname = "firefly3d.draw"
    bl_label = "Draw"

    def invoke(self, context: Context, event: bpy.types.Event) -> Result:
        self.wait = False
        return self.execute(context)

    def execute(self, context: Context) -> Result:
        roots = settings.roots() if self.every else [settings.root_of(context.view_layer.objects.active)]
        if not roots or not all(roots):
            return complain(self, Problem("select a Firefly3D drawing first"), {"CANCELLED"})
        problems = [draw(root, self.wait) for root in roots]
        return complain(self, next(filter(None, problems), None), {"FINISHED"})


class OnActiveDrawing:
    @classmethod
    def poll(cls, context: Context) -> bool:
        return settings.root_of(context.view_layer.objects.active) is not None


class Stop(OnActiveDrawing, bpy.types.Operator):
    """Stop running the program, and keep the drawing as it is"""

    bl_idname = "firefly3d.stop"
    bl_label = "Stop"

    def execute(self, context: Context) -> Result:
        live.stop(settings.root_of(context.view_layer.objects.active))
        return {"FINISHED"}


class Reset(OnActiveDrawing, bpy.types.Operator):
    """Give the parameters the values that they have in the source"""

    bl_idname = "firefly3d.reset"
    bl_label = "Reset Parameters"
    bl_options = {"UNDO"}

    def execute(self, context: Context) -> Result:
        parameters.reset(settings.root_of(context.view_layer.objects.active))
        return {"FINISHED"}


CLASSES = (Import, Draw, Stop, Reset)


def add_to_import_menu(menu: bpy.types.Menu, context: Context) -> None:
    menu.layout.operator(Import.bl_idname, text="Firefly3D (.ff3d, .sfpl, .3cad, .scroll)")


def draw(root: bpy.types.Object, wait: bool) -> Problem | None:
    problem, session = live.start(root), live.session_of(root)
    if not (session and wait):
        return problem
    live.finish(root, session, root)
    return session.problem


def complain(operator: bpy.types.Operator, problem: Problem | None, result: Result) -> Result:
    if problem:
        operator.report({"ERROR"}, f"{problem}; {problem.advice}" if problem.advice else str(problem))
    return result
