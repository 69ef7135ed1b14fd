"""A program's parameters, as custom properties of its root, which can be keyframed and driven by name."""

import json
import zlib
from typing import Any

import bpy

Json = dict[str, Any]

LARGEST_INT = 2**31 - 1
LONGEST_KEY = 63
# Blender 3.4 keeps add-ons' own settings among the custom properties.
TAKEN_KEYS = ("firefly3d", "cycles")
HAS_BOOLEANS = bpy.app.version >= (3, 5)


def known(root: bpy.types.Object) -> list[Json]:
    return list(json.loads(root.firefly3d.parameters))


def key_of(parameter: Json) -> str:
    name = str(parameter["name"])
    if name in TAKEN_KEYS or name.startswith("_") or len(name.encode()) > LONGEST_KEY:
        return f"{zlib.crc32(name.encode()):08x} {name[:12]}"
    return name


def options(root: bpy.types.Object) -> list[str]:
    """The command line for the present values. One that is left at its usual value follows the source."""
    values = ((parameter, value_of(root, parameter)) for parameter in known(root))
    definitions = [f"-D={each['name']}={as_text(value)}" for each, value in values if value != each["usual"]]
    return [f"--seed={root.firefly3d.seed}", f"--max-segments={root.firefly3d.max_segments}", *definitions]


def adopt(root: bpy.types.Object, reported: list[Json]) -> None:
    """Takes the parameters that a run reported, and keeps the values that the user chose for them."""
    latest = [{name: fact for name, fact in each.items() if name != "value"} for each in reported]
    earlier = {each["name"]: each for each in known(root)}
    if latest == list(earlier.values()):
        return
    chosen = {name: value_of(root, each) for name, each in earlier.items() if value_of(root, each) != each["usual"]}
    for each in earlier.values():
        root.pop(key_of(each), None)
    for each in latest:
        is_kept = each["name"] in chosen and earlier[each["name"]]["type"] == each["type"]
        create(root, each, within_range(chosen[each["name"]], each) if is_kept else each["usual"])
    root.firefly3d.parameters = json.dumps(latest)


def reset(root: bpy.types.Object) -> None:
    for each in known(root):
        create(root, each, each["usual"])


def create(root: bpy.types.Object, parameter: Json, value: Any) -> None:
    key, usual, limits = key_of(parameter), parameter["usual"], parameter["range"]
    if parameter["type"] == "int" and max(abs(value), abs(usual)) > LARGEST_INT:
        value, usual, limits = str(value), str(usual), None
    elif parameter["type"] == "int" and limits:
        limits = [max(-LARGEST_INT, min(LARGEST_INT, limit)) for limit in limits]
    elif parameter["type"] == "bool" and not HAS_BOOLEANS:
        value, usual, limits = int(value), int(usual), [0, 1]
    root[key] = value
    root.id_properties_ui(key).update(default=usual, description=f"The program's {parameter['name']}")
    if limits:
        root.id_properties_ui(key).update(min=limits[0], max=limits[1], soft_min=limits[0], soft_max=limits[1])


def value_of(root: bpy.types.Object, parameter: Json) -> Any:
    stored = root.get(key_of(parameter), parameter["usual"])
    try:
        return within_range(
            {"int": int, "float": float, "bool": bool, "string": str}[parameter["type"]](stored), parameter
        )
    except (TypeError, ValueError, OverflowError):
        # The program then says what is wrong with it.
        return str(stored)


def within_range(value: Any, parameter: Json) -> Any:
    """A keyframe has fewer digits than a limit, and a curve between two may overshoot."""
    limits = parameter["range"]
    return max(limits[0], min(limits[1], value)) if limits and not isinstance(value, str) else value


def as_text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)
