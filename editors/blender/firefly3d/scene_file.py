"""Reads the GLB file that `--style curves` writes, into arrays with Blender's Z up."""

import json
import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy
from mathutils import Matrix, Quaternion

Array: TypeAlias = numpy.ndarray
Json = dict[str, Any]

LINES = 1
COMPONENTS = {5123: numpy.uint16, 5126: numpy.float32}
WIDTHS = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}
Y_UP_TO_Z_UP = Matrix(((1, 0, 0, 0), (0, 0, -1, 0), (0, 1, 0, 0), (0, 0, 0, 1)))


@dataclass
class Trail:
    """Two rows for each segment."""

    positions: Array
    radii: Array
    colors: Array
    finishes: Array
    """Glow, metal and roughness."""


@dataclass
class Patch:
    """Triangles of one material."""

    positions: Array
    normals: Array
    colors: Array | None
    triangles: Array
    material: Json


@dataclass
class Stamp:
    model: int
    placement: Matrix


@dataclass
class Group:
    name: str
    trail: Trail | None = None
    patches: list[Patch] = field(default_factory=list)
    stamps: list[Stamp] = field(default_factory=list)


@dataclass
class Camera:
    placement: Matrix
    field_of_view: float
    nearest: float


@dataclass
class Drawing:
    groups: list[Group] = field(default_factory=list)
    models: dict[int, list[Patch]] = field(default_factory=dict)
    camera: Camera | None = None


def read(path: Path) -> Drawing:
    content = path.read_bytes()
    (json_bytes,) = struct.unpack_from("<I", content, 12)
    return Reader(json.loads(content[20 : 20 + json_bytes]), memoryview(content)[28 + json_bytes :]).drawing()


@dataclass
class Reader:
    document: Json
    buffer: memoryview

    def drawing(self) -> Drawing:
        drawing = Drawing()
        for node in self.nodes(self.document["scenes"][0]["nodes"]):
            if "camera" in node:
                lens = self.document["cameras"][node["camera"]]["perspective"]
                drawing.camera = Camera(Y_UP_TO_Z_UP @ placement_of(node), lens["yfov"], lens["znear"])
            else:
                drawing.groups.append(self.group(node))
        for model in sorted({stamp.model for group in drawing.groups for stamp in group.stamps}):
            drawing.models[model] = [self.patch(part, numpy.zeros(3)) for part in self.parts_of({"mesh": model})]
        return drawing

    def group(self, node: Json) -> Group:
        origin, parts = numpy.array(node.get("translation", (0, 0, 0))), self.parts_of(node)
        lines = [part for part in parts if part.get("mode") == LINES]
        patches = [self.patch(part, origin) for part in parts if part.get("mode") != LINES]
        outer, inner = Y_UP_TO_Z_UP @ placement_of(node), Y_UP_TO_Z_UP.inverted()
        children = self.nodes(node.get("children", []))
        stamps = [Stamp(child["mesh"], outer @ placement_of(child) @ inner) for child in children]
        return Group(node["name"], self.trail(lines, origin) if lines else None, patches, stamps)

    def trail(self, parts: list[Json], origin: Array) -> Trail:
        def column(name: str) -> Array:
            return numpy.concatenate([self.array(part["attributes"][name]) for part in parts])

        finishes = shares(column("_FINISH")[:, :3])
        return Trail(
            upright(column("POSITION"), origin), column("_RADIUS").ravel(), shares(column("COLOR_0")), finishes
        )

    def patch(self, part: Json, origin: Array) -> Patch:
        columns = {name: self.array(index) for name, index in part["attributes"].items()}
        return Patch(
            upright(columns["POSITION"], origin),
            upright(columns["NORMAL"], numpy.zeros(3)),
            shares(columns["COLOR_0"]) if "COLOR_0" in columns else None,
            self.array(part["indices"]).reshape(-1, 3).astype(numpy.int32),
            self.document["materials"][part["material"]],
        )

    def nodes(self, indices: list[int]) -> list[Json]:
        return [self.document["nodes"][index] for index in indices]

    def parts_of(self, node: Json) -> list[Json]:
        return list(self.document["meshes"][node["mesh"]]["primitives"]) if "mesh" in node else []

    def array(self, index: int) -> Array:
        accessor = self.document["accessors"][index]
        view = self.document["bufferViews"][accessor["bufferView"]]
        kind, width = numpy.dtype(COMPONENTS[accessor["componentType"]]), WIDTHS[accessor["type"]]
        offset = view.get("byteOffset", 0) + accessor.get("byteOffset", 0)
        strides = (view.get("byteStride", width * kind.itemsize), kind.itemsize)
        return numpy.ndarray((accessor["count"], width), kind, self.buffer, offset, strides)


def placement_of(node: Json) -> Matrix:
    x, y, z, w = node.get("rotation", (0, 0, 0, 1))
    return Matrix.LocRotScale(node.get("translation"), Quaternion((w, x, y, z)), node.get("scale"))


def upright(points: Array, origin: Array) -> Array:
    x, y, z = (points[:, axis] + numpy.float32(origin[axis]) for axis in range(3))
    return numpy.stack((x, -z, y), axis=1)


def shares(amounts: Array) -> Array:
    return amounts.astype(numpy.float32) / numpy.float32(65535)
