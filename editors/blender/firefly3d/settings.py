"""What a .blend file and Blender's preferences keep."""

import shutil
from typing import Any

import bpy
from bpy.props import CollectionProperty, IntProperty, PointerProperty, StringProperty


def declare(**properties: Any) -> Any:
    """Blender reads a class's properties from its annotations, where a type checker expects types."""

    def add_to(owner: type) -> type:
        owner.__annotations__ = properties
        return owner

    return add_to


@declare(
    compiler=StringProperty(
        name="ff3dc", subtype="FILE_PATH", description="The compiler. Leave it empty to use the PATH"
    )
)
class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__

    def draw(self, context: bpy.types.Context) -> None:
        self.layout.prop(self, "compiler")
        found = find_compiler()
        self.layout.label(text=found or "ff3dc was not found", icon="CHECKMARK" if found else "ERROR", translate=False)


@declare(group=StringProperty(), kind=StringProperty(), object=PointerProperty(type=bpy.types.Object))
class Part(bpy.types.PropertyGroup):
    """One of a drawing's objects, which the user may rename or move elsewhere."""


@declare(
    source=StringProperty(name="Program", subtype="FILE_PATH", description="The source file"),
    seed=IntProperty(name="Seed", min=0, description="Picks other random numbers"),
    max_segments=IntProperty(
        name="Limit", default=10_000_000, min=1, options=set(), description="The most segments, triangles and solids"
    ),
    parameters=StringProperty(default="[]", description="As the latest report gave them"),
    parts=CollectionProperty(type=Part),
    token=StringProperty(description="Names the drawing while Blender runs, whatever is undone or renamed"),
)
class DrawingSettings(bpy.types.PropertyGroup):
    """On the empty that is a drawing's root."""


CLASSES = (Preferences, Part, DrawingSettings)


def find_compiler() -> str | None:
    addon = bpy.context.preferences.addons.get(__package__)
    chosen = addon.preferences.compiler if addon and addon.preferences else ""
    return shutil.which(bpy.path.abspath(chosen) if chosen else "ff3dc")


def roots() -> list[bpy.types.Object]:
    return [each for each in bpy.data.objects if each.type == "EMPTY" and each.firefly3d.token and not each.library]


def root_of(item: bpy.types.Object | None) -> bpy.types.Object | None:
    """The drawing that an object belongs to, or else the only one that there is."""
    found = roots()
    for root in found:
        if item and (item == root or any(part.object == item for part in root.firefly3d.parts)):
            return root
    return found[0] if len(found) == 1 else None
