"""The geometry nodes that make a trail's curves, and place stamps."""

from typing import Any

import bpy

Tree = bpy.types.NodeTree
Socket = bpy.types.NodeSocket

# These name the nodes that a redraw must find again.
SOURCE = "Firefly3D source"
PAINT = "Firefly3D paint"


def add(tree: Tree, kind: str, inputs: dict[str, Any] | None = None, **settings: Any) -> bpy.types.Node:
    """Each input is a socket to link, or a value. Nodes are laid out from left to right as they come."""
    node = tree.nodes.new(kind)
    node.location = (200 * len(tree.nodes), -120 * (len(tree.nodes) % 3))
    for name, setting in settings.items():
        setattr(node, name, setting)
    feed(node, inputs or {})
    return node


def feed(node: bpy.types.Node, inputs: dict[str, Any]) -> None:
    for name, given in inputs.items():
        if isinstance(given, Socket):
            node.id_data.links.new(given, node.inputs[name])
        else:
            node.inputs[name].default_value = given


def trail_tree(name: str, segments: bpy.types.Object) -> Tree:
    """Each segment is a curve of its own, since a renderer would round off the corners of a longer one."""
    tree = new_tree(name)
    mesh = add(tree, "GeometryNodeObjectInfo", {"Object": segments}, name=SOURCE).outputs["Geometry"]
    radius = attribute(tree, "radius", "FLOAT")
    curves = add(tree, "GeometryNodeMeshToCurve", {"Mesh": mesh}).outputs[0]
    curves = add(tree, "GeometryNodeSetCurveRadius", {"Curve": curves, "Radius": radius}).outputs[0]
    is_round = attribute(tree, "is_round", "BOOLEAN")
    ends = add(tree, "GeometryNodeMeshToPoints", {"Mesh": mesh, "Selection": is_round, "Radius": radius}).outputs[0]
    both = add(tree, "GeometryNodeJoinGeometry", {"Geometry": curves})
    tree.links.new(ends, both.inputs[0])
    painted = add(tree, "GeometryNodeSetMaterial", {"Geometry": both.outputs[0]}, name=PAINT)
    add(tree, "NodeGroupOutput", {"Geometry": painted.outputs[0]})
    return tree


def stamps_tree(name: str, models: bpy.types.Collection) -> Tree:
    tree = new_tree(name)
    points = add(tree, "NodeGroupInput").outputs[0]
    each = {"Collection": models, "Separate Children": True, "Reset Children": True}
    inputs = {
        "Points": points,
        "Instance": add(tree, "GeometryNodeCollectionInfo", each, name=SOURCE).outputs[0],
        "Pick Instance": True,
        "Instance Index": attribute(tree, "model", "INT"),
        "Rotation": attribute(tree, "turn", "FLOAT_VECTOR"),
        "Scale": attribute(tree, "size", "FLOAT_VECTOR"),
    }
    add(tree, "NodeGroupOutput", {"Geometry": add(tree, "GeometryNodeInstanceOnPoints", inputs).outputs[0]})
    return tree


def new_tree(name: str) -> Tree:
    tree = bpy.data.node_groups.new(name, "GeometryNodeTree")
    if bpy.app.version >= (4, 0):
        for way in ("INPUT", "OUTPUT"):
            tree.interface.new_socket("Geometry", in_out=way, socket_type="NodeSocketGeometry")
    else:
        for sockets in (tree.inputs, tree.outputs):
            sockets.new("NodeSocketGeometry", "Geometry")
    return tree


def attribute(tree: Tree, name: str, kind: str) -> Socket:
    node = add(tree, "GeometryNodeInputNamedAttribute", {"Name": name}, data_type=kind)
    return next(output for output in node.outputs if output.enabled)
