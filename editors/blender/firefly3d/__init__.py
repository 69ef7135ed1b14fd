"""Draws Firefly3D programs in Blender, and draws them again as they change."""

import bpy

from . import live, operators, panel, settings

bl_info = {
    "name": "Firefly3D",
    "description": "Draws Firefly3D programs, and draws them again as they change",
    "author": "The ff3dc developers",
    "version": (0, 1, 0),
    "blender": (3, 4, 0),
    "location": "File > Import > Firefly3D, and the 3D view's sidebar",
    "category": "Import-Export",
}

CLASSES = (*settings.CLASSES, *operators.CLASSES, *panel.CLASSES)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.Object.firefly3d = bpy.props.PointerProperty(type=settings.DrawingSettings)
    bpy.types.TOPBAR_MT_file_import.append(operators.add_to_import_menu)
    live.register()


def unregister() -> None:
    live.unregister()
    bpy.types.TOPBAR_MT_file_import.remove(operators.add_to_import_menu)
    del bpy.types.Object.firefly3d
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
