"""Opens a scene file in an empty Blender scene, or a program through the add-on."""

import itertools
import sys
from pathlib import Path

import addon_utils
import bpy
import numpy
from mathutils import Vector

ADD_ONS = Path(__file__).resolve().parents[2] / "editors/blender"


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
    elif path.suffix in (".glb", ".gltf"):
        bpy.ops.import_scene.gltf(filepath=str(path))
    else:
        sys.path.append(str(ADD_ONS))
        addon_utils.enable("firefly3d")
        bpy.ops.import_scene.firefly3d(filepath=str(path))
    bpy.context.view_layer.update()


def meshes() -> list[bpy.types.Object]:
    return [item for item in bpy.context.scene.objects if item.type == "MESH"]


def points() -> list[Vector]:
    """Each object's outermost vertex in each of many directions, in world space."""
    bpy.context.view_layer.update()
    directions = numpy.array(list(itertools.product((-1.0, -0.4, 0.0, 0.4, 1.0), repeat=3)))
    found = []
    for item in meshes():
        cloud = numpy.empty((len(item.data.vertices), 3), dtype=numpy.float32)
        item.data.vertices.foreach_get("co", cloud.ravel())
        outermost = {int((cloud @ direction).argmax()) for direction in directions}
        found += [item.matrix_world @ Vector(cloud[index]) for index in outermost]
    return found
