"""Opens a scene file in an empty Blender scene."""

import sys
from pathlib import Path

import bpy
import numpy
from mathutils import Vector


def script_arguments() -> list[str]:
    return sys.argv[sys.argv.index("--") + 1 :]


def import_scene(path: Path) -> None:
    # The glTF importer of Blender 3.4 uses a name that NumPy 1.24 removed.
    vars(numpy).setdefault("bool", bool)
    bpy.ops.wm.read_factory_settings(use_empty=True)
    if path.suffix == ".obj":
        bpy.ops.wm.obj_import(filepath=str(path))
    elif path.suffix == ".stl":
        bpy.ops.wm.stl_import(filepath=str(path))
    else:
        bpy.ops.import_scene.gltf(filepath=str(path))


def meshes() -> list[bpy.types.Object]:
    return [item for item in bpy.context.scene.objects if item.type == "MESH"]


def points(most_per_object: int = 2000) -> list[Vector]:
    """A sample of the vertices, in world space."""
    bpy.context.view_layer.update()
    found = []
    for item in meshes():
        vertices = item.data.vertices
        stride = len(vertices) // most_per_object + 1
        found += [item.matrix_world @ vertices[index].co for index in range(0, len(vertices), stride)]
    return found
