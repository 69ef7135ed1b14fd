"""The tab in the 3D view's sidebar."""

import textwrap
from typing import TypeAlias

import bpy

from . import live, operators, parameters, settings
from .runner import Problem

Layout: TypeAlias = bpy.types.UILayout

PIXELS_PER_CHARACTER = 7.2


class Panel(bpy.types.Panel):
    bl_idname = "VIEW3D_PT_firefly3d"
    bl_label = bl_category = "Firefly3D"
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"

    def draw(self, context: bpy.types.Context) -> None:
        root = settings.root_of(context.view_layer.objects.active)
        if not root:
            if settings.roots():
                self.layout.label(text="Select a drawing, or")
            self.layout.operator(operators.Import.bl_idname, icon="IMPORT")
            return
        width = max(
            16, int(context.region.width / (PIXELS_PER_CHARACTER * (context.preferences.system.ui_scale or 1))) - 6
        )
        self.layout.prop(root.firefly3d, "source", text="")
        show_state(self.layout, live.session_of(root), width)
        show_parameters(self.layout, root)


CLASSES = (Panel,)


def show_state(layout: Layout, session: live.Session | None, width: int) -> None:
    if not session:
        layout.operator(operators.Draw.bl_idname, icon="PLAY")
        paragraph(layout, "Nothing runs until you press Draw.", width)
        return
    row = layout.row()
    row.label(text="Drawing..." if session.runner.process else "Live", icon="TIME" if session.runner.process else "REC")
    row.operator(operators.Stop.bl_idname, icon="PAUSE")
    if session.problem:
        show_problem(layout.box(), session.problem, width)
    else:
        for remark in session.remarks:
            paragraph(layout, remark, width)


def show_problem(box: Layout, problem: Problem, width: int) -> None:
    heading = box.row()
    heading.alert = True
    heading.label(text=problem.place or "Error", icon="ERROR", translate=False)
    paragraph(box, problem.message, width)
    paragraph(box, problem.advice, width)


def show_parameters(layout: Layout, root: bpy.types.Object) -> None:
    column = layout.column()
    column.use_property_split = True
    known = [each for each in parameters.known(root) if parameters.key_of(each) in root]
    for each in known:
        path = f'["{bpy.utils.escape_identifier(parameters.key_of(each))}"]'
        column.prop(root, path, text=each["name"], slider=each["range"] is not None, translate=False)
    if known:
        column.operator(operators.Reset.bl_idname, icon="LOOP_BACK")
    column.separator()
    column.prop(root.firefly3d, "seed")
    column.prop(root.firefly3d, "max_segments")


def paragraph(layout: Layout, text: str, width: int) -> None:
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in textwrap.wrap(text, width):
        column.label(text=line, translate=False)
