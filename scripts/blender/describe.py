"""Imports a scene and prints one line of JSON about it: describe SCENE."""

import json
from pathlib import Path

import bpy
from importing import import_scene, meshes, points, script_arguments


def finish_of(material: bpy.types.Material) -> list[float]:
    """The metal and roughness that a render uses. Lines have neither."""
    shaders = [node for node in material.node_tree.nodes if node.type == "BSDF_PRINCIPLED"]
    return [shader.inputs[name].default_value for shader in shaders for name in ("Metallic", "Roughness")]


def main() -> None:
    import_scene(Path(script_arguments()[0]))
    axes = list(zip(*points(), strict=True))
    facts = {
        "objects": sorted(item.name for item in meshes()),
        "materials": {material.name: list(material.diffuse_color) for material in bpy.data.materials},
        "finishes": sorted(finish_of(material) for material in bpy.data.materials),
        "faces": sum(len(item.data.polygons) for item in meshes()),
        "edges": sum(len(item.data.edges) for item in meshes()),
        "low": [min(axis) for axis in axes],
        "high": [max(axis) for axis in axes],
    }
    print("FACTS", json.dumps(facts))


main()
