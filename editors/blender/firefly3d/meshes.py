"""Fills meshes from arrays, all at once."""

import bpy
import numpy

from . import materials
from .scene_file import Array, Patch, Stamp, Trail

# In a longer trail, only the ends that are wider than this share of the drawing are made round.
MOST_ALL_ROUND = 200_000
NOTICEABLE = 1 / 500
FIELDS = {"FLOAT_COLOR": "color", "FLOAT_VECTOR": "vector"}


def fill_with_trail(mesh: bpy.types.Mesh, trail: Trail) -> None:
    start_with_points(mesh, trail.positions)
    mesh.edges.add(len(trail.positions) // 2)
    set_column(mesh, mesh.edges, "vertices", ".edge_verts", numpy.arange(len(trail.positions), dtype=numpy.int32))
    add_attribute(mesh, "radius", "FLOAT", trail.radii)
    add_attribute(mesh, materials.COLOR, "FLOAT_COLOR", trail.colors)
    add_attribute(mesh, "opacity", "FLOAT", trail.colors[:, 3])
    add_attribute(mesh, "finish", "FLOAT_VECTOR", trail.finishes)
    add_attribute(mesh, "is_round", "BOOLEAN", round_ends(trail))
    mesh.update()


def round_ends(trail: Trail) -> Array:
    """Curves are open at their ends, so these get a ball. Inside a translucent trail it would show."""
    is_round = trail.colors[:, 3] == 1
    if len(is_round) > 2 * MOST_ALL_ROUND:
        size = numpy.linalg.norm(numpy.ptp(trail.positions[::101], axis=0))
        is_round &= 2 * trail.radii > NOTICEABLE * size
    goes_on = (trail.positions[1:-1:2] == trail.positions[2::2]).all(axis=1) & (
        trail.radii[1:-1:2] <= trail.radii[2::2]
    )
    is_round[1:-1:2] &= ~(goes_on & is_round[2::2])
    return is_round


def fill_with_patches(mesh: bpy.types.Mesh, patches: list[Patch]) -> None:
    start_with_points(mesh, numpy.concatenate([patch.positions for patch in patches]))
    firsts = numpy.cumsum([0] + [len(patch.positions) for patch in patches], dtype=numpy.int32)
    corners = numpy.concatenate([patch.triangles + first for patch, first in zip(patches, firsts, strict=False)])
    mesh.loops.add(corners.size)
    set_column(mesh, mesh.loops, "vertex_index", ".corner_vert", corners.ravel())
    mesh.polygons.add(len(corners))
    mesh.polygons.foreach_set("loop_start", numpy.arange(0, corners.size, 3, dtype=numpy.int32))
    if bpy.app.version < (3, 6):
        mesh.polygons.foreach_set("loop_total", numpy.full(len(corners), 3, dtype=numpy.int32))
    slots = numpy.array(materials.slots_for(mesh, [patch.material for patch in patches]), dtype=numpy.int32)
    add_attribute(mesh, "material_index", "INT", slots.repeat([len(patch.triangles) for patch in patches]), "FACE")
    if any(patch.colors is not None for patch in patches):
        colors = [
            numpy.ones((len(each.positions), 4), "f4") if each.colors is None else each.colors for each in patches
        ]
        add_attribute(mesh, materials.COLOR, "FLOAT_COLOR", numpy.concatenate(colors))
    mesh.polygons.foreach_set("use_smooth", numpy.ones(len(corners), dtype=bool))
    mesh.update(calc_edges=True)
    if bpy.app.version < (4, 1):
        mesh.use_auto_smooth = True
    mesh.normals_split_custom_set_from_vertices(numpy.concatenate([patch.normals for patch in patches]))


def fill_with_stamps(mesh: bpy.types.Mesh, stamps: list[Stamp], models: list[int]) -> None:
    """One point for each. `models` are in the order of their collection."""
    places, turns, sizes = zip(*(stamp.placement.decompose() for stamp in stamps), strict=True)
    numbers = {model: number for number, model in enumerate(models)}
    start_with_points(mesh, numpy.array(places, dtype=numpy.float32))
    add_attribute(mesh, "model", "INT", numpy.array([numbers[stamp.model] for stamp in stamps], dtype=numpy.int32))
    add_attribute(mesh, "turn", "FLOAT_VECTOR", numpy.array([turn.to_euler() for turn in turns], dtype=numpy.float32))
    add_attribute(mesh, "size", "FLOAT_VECTOR", numpy.array(sizes, dtype=numpy.float32))
    mesh.update()


def start_with_points(mesh: bpy.types.Mesh, positions: Array) -> None:
    mesh.clear_geometry()
    mesh.vertices.add(len(positions))
    set_column(mesh, mesh.vertices, "co", "position", positions.ravel())


def set_column(mesh: bpy.types.Mesh, items: bpy.types.bpy_prop_collection, old: str, new: str, values: Array) -> None:
    """Later Blenders keep it in an attribute, and reach it by the old name only one item at a time."""
    if new in mesh.attributes:
        mesh.attributes[new].data.foreach_set(FIELDS.get(mesh.attributes[new].data_type, "value"), values)
    else:
        items.foreach_set(old, values)


def add_attribute(mesh: bpy.types.Mesh, name: str, kind: str, values: Array, domain: str = "POINT") -> None:
    attribute = mesh.attributes.get(name) or mesh.attributes.new(name, kind, domain)
    attribute.data.foreach_set(FIELDS.get(kind, "value"), values.ravel())
