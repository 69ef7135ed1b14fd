"""Renders a scene with Cycles, framed and lit: render SCENE PICTURE [options]."""

import argparse
import json
import math
from pathlib import Path

import bpy
from importing import import_scene, points, script_arguments
from mathutils import Vector

FIELD_OF_VIEW = math.radians(28)
MARGIN = 1.08
BACKGROUND = (0.0103, 0.0144, 0.0252, 1.0)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene", type=Path)
    parser.add_argument("picture", type=Path)
    parser.add_argument("--size", type=int, default=400, help="pixels each way")
    parser.add_argument("--samples", type=int, default=32)
    parser.add_argument("--azimuth", type=float, help="degrees round from the front")
    parser.add_argument("--elevation", type=float, help="degrees above the ground")
    parser.add_argument("--moment", type=float, help="how far through its animation, from 0 to 1")
    return parser.parse_args(script_arguments())


def go_to(moment: float) -> None:
    last = max((action.frame_range[1] for action in bpy.data.actions), default=0)
    bpy.context.scene.frame_set(round(last * moment))


def view_direction(size: Vector, options: argparse.Namespace) -> Vector:
    """Toward the camera. A flat drawing is seen nearly face on."""
    azimuth, elevation = 30.0, 22.0
    if size.z < 0.05 * size.length:
        azimuth, elevation = 0.0, 80.0
    elif size.y < 0.05 * size.length:
        azimuth, elevation = 8.0, 5.0
    around = math.radians(azimuth if options.azimuth is None else options.azimuth)
    above = math.radians(elevation if options.elevation is None else options.elevation)
    return Vector((math.sin(around) * math.cos(above), -math.cos(around) * math.cos(above), math.sin(above)))


def add_camera(cloud: list[Vector], options: argparse.Namespace) -> bpy.types.Object:
    size = Vector([max(axis) - min(axis) for axis in zip(*cloud, strict=True)])
    rotation = view_direction(size, options).to_track_quat("Z", "Y")
    seen = [rotation.inverted() @ point for point in cloud]
    slope = math.tan(FIELD_OF_VIEW / 2) / MARGIN
    # For each axis of the picture, the point where its two edges' planes meet.
    middles, distances = [], []
    for axis in (0, 1):
        high = max(point[axis] + slope * point.z for point in seen)
        low = min(point[axis] - slope * point.z for point in seen)
        middles.append((high + low) / 2)
        distances.append((high - low) / 2 / slope)
    # The axis with room to spare is centred from where the camera really stands.
    distance = max(distances)
    for axis in (0, 1):
        angles = [(point[axis] - middles[axis]) / (distance - point.z) for point in seen]
        middles[axis] += (max(angles) + min(angles)) / 2 * (distance - sum(point.z for point in seen) / len(seen))
    camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    camera.data.angle = FIELD_OF_VIEW
    camera.data.clip_start, camera.data.clip_end = size.length / 100, size.length * 100
    camera.location = rotation @ Vector((*middles, distance))
    camera.rotation_euler = rotation.to_euler()
    bpy.context.scene.collection.objects.link(camera)
    bpy.context.scene.camera = camera
    return camera


def add_sun(camera: bpy.types.Object, toward: Vector, strength: float) -> None:
    sun = bpy.data.objects.new("sun", bpy.data.lights.new("sun", "SUN"))
    sun.data.energy, sun.data.angle = strength, math.radians(20)
    sun.rotation_euler = (camera.rotation_euler.to_quaternion() @ toward).to_track_quat("Z", "Y").to_euler()
    bpy.context.scene.collection.objects.link(sun)


def add_world() -> None:
    """Dark to the camera, but softly bright to the drawing."""
    world = bpy.context.scene.world = bpy.data.worlds.new("world")
    world.use_nodes = True
    nodes, links = world.node_tree.nodes, world.node_tree.links
    mix = nodes.new("ShaderNodeMixRGB")
    mix.inputs[1].default_value, mix.inputs[2].default_value = (0.35, 0.36, 0.4, 1.0), BACKGROUND
    links.new(nodes.new("ShaderNodeLightPath").outputs["Is Camera Ray"], mix.inputs[0])
    links.new(mix.outputs[0], nodes["Background"].inputs["Color"])


def render(options: argparse.Namespace) -> None:
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    scene.cycles.samples, scene.cycles.max_bounces, scene.cycles.use_denoising = options.samples, 3, False
    scene.render.resolution_x = scene.render.resolution_y = options.size
    scene.render.dither_intensity = 0
    scene.view_settings.view_transform = "Standard"
    scene.render.image_settings.file_format = "JPEG" if options.picture.suffix == ".jpg" else "PNG"
    scene.render.image_settings.color_mode, scene.render.image_settings.quality = "RGB", 90
    scene.render.filepath = str(options.picture.resolve())
    bpy.ops.render.render(write_still=True)


def report(picture: Path) -> None:
    """Prints how much of the picture the drawing covers, and its mean colour there."""
    values = bpy.data.images.load(str(picture.resolve())).pixels[:]
    pixels = [values[index : index + 3] for index in range(0, len(values), 4)]
    drawn = [pixel for pixel in pixels if math.dist(pixel, pixels[0]) > 0.1]
    color = [sum(channel) / len(drawn) for channel in zip(*drawn, strict=True)]
    print("FACTS", json.dumps({"coverage": len(drawn) / len(pixels), "color": color}))


def main() -> None:
    options = parse_options()
    import_scene(options.scene)
    go_to(1.0)
    camera = add_camera(points(), options)
    add_sun(camera, Vector((-0.5, 0.7, 0.7)), 2.6)
    add_sun(camera, Vector((0.9, 0.1, 0.2)), 0.7)
    add_world()
    go_to(1.0 if options.moment is None else options.moment)
    render(options)
    report(options.picture)


main()
