"""Installs the add-on's zip as this Blender's menus would, and draws with it: installing.py ZIP PROGRAM."""

import sys

import bpy

package, program = sys.argv[-2:]
if bpy.app.version >= (4, 2):
    bpy.ops.extensions.package_install_files(filepath=package, repo="user_default", enable_on_install=True)
else:
    bpy.ops.preferences.addon_install(filepath=package)
    bpy.ops.preferences.addon_enable(module="firefly3d")
bpy.ops.import_scene.firefly3d(filepath=program)
assert any(item.type == "CURVES" for item in bpy.data.objects)
