"""A drawing's objects. Drawing again replaces only their geometry, so all that the user has done to them stays."""

from collections.abc import Callable
from typing import TypeAlias

import bpy

from . import materials, meshes, nodes
from .scene_file import Camera, Drawing, Group, Patch, Trail

Object: TypeAlias = bpy.types.Object

MODIFIER = "Firefly3D"


def show(root: Object, drawing: Drawing) -> None:
    shown = [item for group in drawing.groups for item in show_group(root, group, drawing)]
    for part in root.firefly3d.parts:
        if part.object and part.object not in shown and part.kind != "camera":
            empty(part.object)
    if drawing.camera:
        show_camera(root, drawing.camera)


def show_group(root: Object, group: Group, drawing: Drawing) -> list[Object]:
    shown = []
    if group.trail:
        shown.append(part_of(root, group.name, "trail", new_trail))
        show_trail(shown[-1], group.trail)
    if group.patches:
        shown.append(part_of(root, group.name, "mesh", new_mesh))
        meshes.fill_with_patches(shown[-1].data, group.patches)
    if group.stamps:
        shown.append(part_of(root, group.name, "stamps", new_stamps))
        models = sorted({stamp.model for stamp in group.stamps})
        show_models(source_of(shown[-1]), [drawing.models[model] for model in models])
        meshes.fill_with_stamps(shown[-1].data, group.stamps, models)
    return shown


def part_of(root: Object, group: str, kind: str, create: Callable[[str], Object]) -> Object:
    """One that the user has deleted, or whose nodes are gone, is made again."""
    parts = root.firefly3d.parts
    part = next((part for part in parts if (part.group, part.kind) == (group, kind)), None) or parts.add()
    has_nodes = kind in ("trail", "stamps")
    if not (part.object and part.object.users_collection and (not has_nodes or source_of(part.object))):
        part.group, part.kind, part.object = group, kind, create(f"{group} {kind}".strip())
        part.object.parent = root
        root.users_collection[0].objects.link(part.object)
    return part.object


def new_mesh(name: str) -> Object:
    return bpy.data.objects.new(name, bpy.data.meshes.new(name))


def new_trail(name: str) -> Object:
    """Blender 3.4 cannot fill curves from Python, and renders those from nodes only on an object that is curves."""
    item = bpy.data.objects.new(name, bpy.data.hair_curves.new(name))
    item.modifiers.new(MODIFIER, "NODES").node_group = nodes.trail_tree(name, new_mesh(f".{name} segments"))
    # A slot of the object outranks the material that nodes set, so the user's choice shows at once.
    item.data.materials.append(None)
    item.material_slots[0].link = "OBJECT"
    item.material_slots[0].material = materials.for_trail(name)
    return item


def new_stamps(name: str) -> Object:
    item = new_mesh(name)
    models = bpy.data.collections.new(f"{name} models")
    item.modifiers.new(MODIFIER, "NODES").node_group = nodes.stamps_tree(name, models)
    return item


def show_trail(item: Object, trail: Trail) -> None:
    meshes.fill_with_trail(source_of(item).data, trail)
    materials.match_trail(item.active_material, trail)
    if paint := node_of(item, nodes.PAINT):
        paint.inputs["Material"].default_value = item.active_material


def show_models(collection: bpy.types.Collection, models: list[list[Patch]]) -> None:
    """Nodes number a collection's objects in the order of their names."""
    while len(collection.objects) < len(models):
        collection.objects.link(new_mesh(f".{collection.name[:40]} {len(collection.objects):06}"))
    for number, item in enumerate(sorted(collection.objects, key=lambda item: item.name)):
        if number < len(models):
            meshes.fill_with_patches(item.data, models[number])
        else:
            item.data.clear_geometry()


def show_camera(root: Object, camera: Camera) -> None:
    item = part_of(root, "", "camera", new_camera)
    # This leaves the object's own transform to the user.
    item.matrix_parent_inverse = camera.placement
    item.data.angle_y, item.data.clip_start = camera.field_of_view, camera.nearest
    item.data.clip_end = max(item.data.clip_end, 4000 * camera.nearest)
    for scene in root.users_scene:
        scene.camera = scene.camera or item


def new_camera(name: str) -> Object:
    lens = bpy.data.cameras.new(name)
    lens.sensor_fit = "VERTICAL"
    return bpy.data.objects.new(name, lens)


def empty(item: Object) -> None:
    holder = source_of(item) if item.type == "CURVES" else item
    if holder and holder.type == "MESH":
        holder.data.clear_geometry()
        holder.data.update()


def node_of(item: Object, name: str) -> bpy.types.Node | None:
    trees = [modifier.node_group for modifier in item.modifiers if modifier.type == "NODES" and modifier.node_group]
    return next((tree.nodes[name] for tree in trees if name in tree.nodes), None)


def source_of(item: Object) -> bpy.types.ID:
    """The hidden object with a trail's segments, or the collection with the models of stamps."""
    node = node_of(item, nodes.SOURCE)
    return node.inputs[0].default_value if node else None


def is_being_edited(root: Object) -> bool:
    return any(part.object and part.object.mode == "EDIT" for part in root.firefly3d.parts)


def prepare(scene: bpy.types.Scene) -> None:
    """As they come, both renderers draw curves as hair: flat in Cycles, and with no width in Eevee."""
    is_recent = nodes.EEVEE_KNOWS_WIDTHS
    scene.render.hair_type = "CYLINDER" if is_recent else "STRIP"
    if hasattr(scene, "cycles_curves"):
        scene.cycles_curves.shape = "THICK_LINEAR" if is_recent else "THICK"
    # A keyframed parameter replaces geometry during a render, which the interface must not read meanwhile.
    scene.render.use_lock_interface = True
