"""Materials for looks, and which slot of a mesh holds which."""

import json
from typing import Any

import bpy

from . import nodes
from .scene_file import Json, Trail

# On a material, the look that it was made for. On a mesh, the look that each slot stands for.
LOOK = "firefly3d_look"
LOOKS = "firefly3d_looks"
# To Cycles, `color` is that of a volume.
COLOR = "Color"
EMISSION = "Emission Color" if bpy.app.version >= (4, 0) else "Emission"


def for_trail(name: str) -> bpy.types.Material:
    """Curves can have only one material, so it reads the whole look from their attributes."""
    material, shader = new_material(name)
    tree = material.node_tree
    color = nodes.add(tree, "ShaderNodeAttribute", attribute_name=COLOR).outputs
    finish = nodes.add(tree, "ShaderNodeAttribute", attribute_name="finish").outputs["Vector"]
    glow, metal, roughness = nodes.add(tree, "ShaderNodeSeparateXYZ", {"Vector": finish}).outputs
    opacity = nodes.add(tree, "ShaderNodeAttribute", attribute_name="opacity").outputs[2]
    paint: dict[str | int, Any] = {
        "Base Color": color["Color"],
        EMISSION: color["Color"],
        "Emission Strength": glow,
        "Alpha": opacity,
    }
    nodes.feed(shader, {**paint, "Metallic": metal, "Roughness": roughness})
    material[LOOK] = "trail"
    return material


def match_trail(material: bpy.types.Material | None, trail: Trail) -> None:
    """Gives our own material the trail's mean colour for the solid view, and lets Eevee see through it."""
    if material and material.get(LOOK) == "trail":
        material.diffuse_color = trail.colors[:: len(trail.colors) // 1000 + 1].mean(axis=0)
        if trail.colors[:, 3].min() < 1:
            let_light_through(material)


def slots_for(mesh: bpy.types.Mesh, looks: list[Json]) -> list[int]:
    """The slot for each look. A material that the user has put in a slot stays there."""
    held: list[str | None] = json.loads(mesh.get(LOOKS, "[]"))
    is_trimmed = len(mesh.materials) < len(held)
    held += [None] * (len(mesh.materials) - len(held))
    wanted = {look["name"]: look for look in looks}
    unused = [slot for slot, name in enumerate(held) if name is not None and name not in wanted]
    for name, look in wanted.items():
        if name in held:
            continue
        if unused:
            slot = unused.pop(0)
            if slot < len(mesh.materials) and mesh.materials[slot] and mesh.materials[slot].get(LOOK) == held[slot]:
                mesh.materials[slot] = for_look(look)
            held[slot] = name
        else:
            held.append(name)
            if not is_trimmed:
                mesh.materials.append(for_look(look))
    mesh[LOOKS] = json.dumps(held)
    return [min(held.index(look["name"]), max(len(mesh.materials) - 1, 0)) for look in looks]


def for_look(look: Json) -> bpy.types.Material:
    """Everything in one look shares a material, with whatever the user has changed in it."""
    for material in bpy.data.materials:
        if material.get(LOOK) == look["name"]:
            return material
    material, shader = new_material(look["name"])
    material[LOOK] = look["name"]
    surface = look["pbrMetallicRoughness"]
    color, glow = surface.get("baseColorFactor", (1, 1, 1, 1)), look.get("emissiveFactor", (0, 0, 0))
    material.diffuse_color = color
    material.metallic, material.roughness = surface.get("metallicFactor", 1), surface.get("roughnessFactor", 1)
    paint: dict[str | int, Any] = {"Base Color": color, "Alpha": color[3], EMISSION: (*glow, 1), "Emission Strength": 1}
    if look["name"].startswith("vertex colours"):
        vertices = nodes.add(material.node_tree, "ShaderNodeAttribute", attribute_name=COLOR).outputs
        paint |= {"Base Color": vertices["Color"], "Alpha": vertices["Alpha"]}
    nodes.feed(shader, {**paint, "Metallic": material.metallic, "Roughness": material.roughness})
    if look.get("alphaMode") == "BLEND":
        let_light_through(material)
    return material


def new_material(name: str) -> tuple[bpy.types.Material, bpy.types.Node]:
    material = bpy.data.materials.new(name)
    if not material.node_tree:
        material.use_nodes = True
    material.node_tree.nodes.clear()
    shader = nodes.add(material.node_tree, "ShaderNodeBsdfPrincipled", location=(1300, 0))
    nodes.add(material.node_tree, "ShaderNodeOutputMaterial", {"Surface": shader.outputs[0]}, location=(1600, 0))
    return material, shader


def let_light_through(material: bpy.types.Material) -> None:
    if bpy.app.version < (4, 2):
        material.blend_method = material.shadow_method = "HASHED"
