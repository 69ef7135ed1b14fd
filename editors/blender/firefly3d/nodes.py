"""The geometry nodes that make a trail's curves, and place stamps."""

from typing import Any, TypeAlias

import bpy

Tree: TypeAlias = bpy.types.NodeTree
Socket: TypeAlias = bpy.types.NodeSocket
Inputs: TypeAlias = dict[str | int, Any]

# These name the nodes that a redraw must find again.
SOURCE = "Firefly3D source"
PAINT = "Firefly3D paint"

# Earlier, Eevee and the solid view give every curve the widths of the first, so they get a mesh if it stays light.
EEVEE_KNOWS_WIDTHS = bpy.app.version >= (5, 0)
MOST_TUBES = 50_000
# Those two come first in Blender's list of engines.
RASTER_ENGINES = 2


def add(tree: Tree, kind: str, inputs: Inputs | None = None, **settings: Any) -> bpy.types.Node:
    """Each input is a socket to link, or a value. Nodes are laid out from left to right as they come."""
    node = tree.nodes.new(kind)
    node.location = (200 * len(tree.nodes), -120 * (len(tree.nodes) % 3))
    for name, setting in settings.items():
        setattr(node, name, setting)
    feed(node, inputs or {})
    return node


def feed(node: bpy.types.Node, inputs: Inputs) -> None:
    for name, given in inputs.items():
        if isinstance(given, bpy.types.NodeSocket):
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
    trail = joined(tree, curves, ends)
    if not EEVEE_KNOWS_WIDTHS:
        trail = tubes_unless_for_cycles(tree, trail, curves, ends)
    painted = add(tree, "GeometryNodeSetMaterial", {"Geometry": trail}, name=PAINT)
    add(tree, "NodeGroupOutput", {"Geometry": painted.outputs[0]})
    return tree


def tubes_unless_for_cycles(tree: Tree, trail: Socket, curves: Socket, ends: Socket) -> Socket:
    circle = add(tree, "GeometryNodeCurvePrimitiveCircle", {"Resolution": 8}).outputs[0]
    sweep = add(tree, "GeometryNodeCurveToMesh", {"Curve": curves, "Profile Curve": circle})
    radius = attribute(tree, "radius", "FLOAT")
    if "Scale" in sweep.inputs:
        feed(sweep, {"Scale": radius})
    ball = add(tree, "GeometryNodeMeshUVSphere", {"Segments": 8, "Rings": 4}).outputs[0]
    ball = add(tree, "GeometryNodeSetShadeSmooth", {"Geometry": ball}).outputs[0]
    balls = add(tree, "GeometryNodeInstanceOnPoints", {"Points": ends, "Instance": ball, "Scale": radius}).outputs[0]
    tubes = joined(tree, sweep.outputs[0], add(tree, "GeometryNodeRealizeInstances", {"Geometry": balls}).outputs[0])

    engine = add(tree, "ShaderNodeValue", label="Render engine").outputs[0]
    driver = engine.driver_add("default_value").driver
    target = driver.variables.new().targets[0]
    driver.type, target.id_type, target.id, target.data_path = "SUM", "SCENE", bpy.context.scene, "render.engine"
    count = add(tree, "GeometryNodeAttributeDomainSize", {"Geometry": curves}, component="CURVE").outputs[
        "Spline Count"
    ]
    is_small = add(tree, "FunctionNodeCompare", {0: count, 1: MOST_TUBES}, operation="LESS_EQUAL").outputs[0]
    is_raster = add(tree, "FunctionNodeCompare", {0: engine, 1: RASTER_ENGINES}, operation="LESS_THAN").outputs[0]
    switch = add(tree, "GeometryNodeSwitch", input_type="GEOMETRY")
    choice = add(tree, "FunctionNodeBooleanMath", {0: is_small, 1: is_raster}, operation="AND").outputs[0]
    for given, socket in zip((choice, trail, tubes), (each for each in switch.inputs if each.enabled), strict=True):
        tree.links.new(given, socket)
    return first_output(switch)


def joined(tree: Tree, *parts: Socket) -> Socket:
    node = add(tree, "GeometryNodeJoinGeometry")
    for part in parts:
        tree.links.new(part, node.inputs[0])
    return node.outputs[0]


def stamps_tree(name: str, models: bpy.types.Collection) -> Tree:
    tree = new_tree(name)
    points = add(tree, "NodeGroupInput").outputs[0]
    each: Inputs = {"Collection": models, "Separate Children": True, "Reset Children": True}
    inputs: Inputs = {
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
    return first_output(add(tree, "GeometryNodeInputNamedAttribute", {"Name": name}, data_type=kind))


def first_output(node: bpy.types.Node) -> Socket:
    """Blender 3.4 has one for each type that the node can work on."""
    return next(output for output in node.outputs if output.enabled)
