"""The add-on's tests. They run inside Blender, in an empty folder, with the compiler in $FF3DC."""

import importlib
import os
import sys
import tempfile
import time
import unittest
from pathlib import Path

import bpy
import numpy

REPOSITORY = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(REPOSITORY / "editors/blender"))
# The module exists once bpy has been imported.
importlib.import_module("addon_utils").enable("firefly3d", default_set=True)
live = sys.modules["firefly3d.live"]
parts = sys.modules["firefly3d.parts"]
preferences = bpy.context.preferences.addons["firefly3d"].preferences

STEPS = """param int steps = 2 from 1 to 20;
param bool ball = true;
void main() {
    setPenColor((255, 0, 0)); setPenWidth(1.0);
    repeat steps { forward(1.0); }
    if (ball) { sphere(0.6); }
}"""
SIDE = 64


class AddOn(unittest.TestCase):
    def setUp(self):
        bpy.ops.wm.read_homefile(use_empty=True)
        preferences.compiler = os.environ["FF3DC"]
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.source = self.folder / "-my é.ff3d"

    def draw(self, text):
        self.source.write_text(text)
        bpy.ops.import_scene.firefly3d(filepath=str(self.source))
        self.root = bpy.context.view_layer.objects.active

    def part(self, kind):
        return next(part.object for part in self.root.firefly3d.parts if part.kind == kind)

    def segments(self):
        return len(parts.source_of(self.part("trail")).data.edges)

    def settle(self):
        """Does what Blender's timer would."""
        while live.tick() == live.BUSY_SECONDS:
            time.sleep(0.01)

    def aim(self, engine):
        """A picture shows x from 0 to 16 and z from -8 to 8, at four pixels a unit, under a white sky."""
        scene = bpy.context.scene
        scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
        scene.collection.objects.link(scene.camera)
        scene.camera.location, scene.camera.rotation_euler = (8, -30, 0), (numpy.pi / 2, 0, 0)
        scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 16
        scene.world = bpy.data.worlds.new("sky")
        scene.world.use_nodes = True
        scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (1, 1, 1, 1)
        scene.render.engine, scene.render.film_transparent = engine, True
        scene.render.resolution_x = scene.render.resolution_y = SIDE
        scene.cycles.samples, scene.cycles.use_denoising, scene.eevee.taa_render_samples = 16, False, 4
        scene.view_settings.view_transform = "Standard"
        scene.render.filepath = str(self.folder / "picture")

    def picture(self, name):
        return numpy.array(bpy.data.images.load(str(self.folder / name)).pixels).reshape(SIDE, SIDE, 4)

    def check_render(self, engine):
        self.draw("""void main() {
            setPenColor((255, 0, 0)); setPenWidth(2.0); forward(8.0);
            setPenColor((0, 0, 255)); setPenWidth(4.0); setPen(false); moveTo((8, 4, 0));
            setPen(true); forward(8.0, 0.0);
            setPen(false); moveTo((4, -5, 0)); setPenColor((0, 255, 0)); cube(2.0);
        }""")
        self.aim(engine)
        bpy.ops.render.render(write_still=True)
        picture = self.picture("picture.png")
        for x, z, channel in ((2, 0, 0), (10, 4, 2), (4, -5, 1)):
            color = picture[4 * (z + 8), 4 * x, :3]
            self.assertGreater(color[channel], 0.6, color)
            self.assertLess(numpy.delete(color, channel).max(), 0.4, color)
        for x, width in ((1, 2), (5, 2), (11, 2.5), (14, 1)):
            self.assertAlmostEqual(picture[20:, 4 * x, 3].sum() / 4, width, delta=0.3, msg=f"at x = {x}")

    def test_cycles_renders_widths_tapers_and_colours(self):
        self.check_render("CYCLES")

    def test_eevee_renders_widths_tapers_and_colours(self):
        self.check_render("BLENDER_EEVEE")

    def test_trails_are_curves_and_stamps_are_instances(self):
        self.draw("""void main() {
            beginShape(); sphere(1.0); shape ball = endShape();
            beginShape(); cone(3.0, 1.0); shape spike = endShape();
            group("row"); repeat 3 { forward(5.0); stamp(ball); }
            rotate("up", 90); forward(2.0); stamp(spike);
        }""")
        self.assertEqual((self.part("trail").name, self.part("trail").type), ("row trail", "CURVES"))
        placed = [
            (*(round(number, 3) for number in each.matrix_world.translation), round(max(each.object.dimensions), 1))
            for each in bpy.context.evaluated_depsgraph_get().object_instances
            if each.is_instance and each.parent.name == "row stamps"
        ]
        self.assertEqual(sorted(placed), [(5, 0, 0, 2), (10, 0, 0, 2), (15, 0, 0, 2), (15, 0, 2, 3)])

    def test_every_language_is_drawn(self):
        for pattern in ("*.sfpl", "*.3cad"):
            bpy.ops.import_scene.firefly3d(filepath=str(min((REPOSITORY / "examples").rglob(pattern))))
            self.root = bpy.context.view_layer.objects.active
            self.assertGreater(len(self.part("mesh").data.polygons), 0)
        bpy.ops.import_scene.firefly3d(filepath=str(min((REPOSITORY / "examples").rglob("*.scroll"))))
        self.assertIsNone(live.session_of(bpy.context.view_layer.objects.active).problem)

    def test_drawing_again_keeps_what_the_user_did(self):
        self.draw(STEPS)
        trail, mesh, gold = self.part("trail"), self.part("mesh"), bpy.data.materials.new("gold")
        for item in (trail, mesh):
            item.name, item.location, item.active_material = f"my {item.type}", (1, 2, 3), gold
            item.modifiers.new("mine", "NODES")
        objects = set(bpy.data.objects)
        for steps, ball in ((7, False), (5, True)):
            self.root["steps"], self.root["ball"] = steps, ball
            self.settle()
            self.assertEqual((self.segments(), len(mesh.data.polygons) > 0), (steps, ball))
        self.assertEqual(set(bpy.data.objects), objects)
        for item in (trail, mesh):
            self.assertEqual((tuple(item.location), item.active_material), ((1, 2, 3), gold))
            self.assertIn("mine", item.modifiers)

    def test_a_save_draws_again_and_keeps_chosen_values(self):
        self.draw(STEPS)
        self.root["steps"] = 3
        self.source.write_text(STEPS.replace("repeat steps", "repeat 2 * steps"))
        self.settle()
        self.assertEqual(self.segments(), 6)
        self.source.write_text("void main() { forward(1.0); }")
        self.settle()
        self.assertEqual((self.segments(), live.session_of(self.root).problem), (1, None))

    def test_an_error_has_its_line_and_the_last_drawing_stays(self):
        self.draw(STEPS)
        for wrong in ("forwrd(1.0);", "forward(float(1 / (steps - 2)));"):
            self.source.write_text(STEPS.replace("forward(1.0);", wrong))
            self.settle()
            self.assertEqual((live.session_of(self.root).problem.place, self.segments()), ("-my é.ff3d, line 5", 2))
        self.source.write_text(STEPS)
        self.settle()
        self.assertIsNone(live.session_of(self.root).problem)

    def test_an_endless_program_does_not_hold_blender_up(self):
        self.draw(STEPS)
        self.source.write_text("void main() { while (random() < 2.0) { } }")
        while not (live.tick() and live.session_of(self.root).runner.options):
            time.sleep(0.01)
        endless = live.session_of(self.root).runner.process
        self.source.write_text(STEPS.replace("= 2", "= 4"))
        self.settle()
        self.assertEqual(self.segments(), 4)
        self.assertIsNotNone(endless.poll())

    def test_a_keyframed_parameter_changes_each_rendered_frame(self):
        self.draw(STEPS.replace("= true", "= false"))
        for frame, steps in ((1, 2), (2, 12)):
            self.root["steps"] = steps
            self.root.keyframe_insert('["steps"]', frame=frame)
        self.aim("CYCLES")
        bpy.context.scene.frame_end = 2
        bpy.ops.render.render(animation=True)
        lengths = [self.picture(f"picture000{frame}.png")[SIDE // 2, :, 3].sum() / 4 for frame in (1, 2)]
        numpy.testing.assert_allclose(lengths, (2.5, 12.5), atol=0.3)

    def test_opening_a_file_runs_nothing_until_asked(self):
        self.draw(STEPS)
        name = self.root.name
        bpy.ops.wm.save_as_mainfile(filepath=str(self.folder / "a.blend"))
        self.source.write_text(STEPS.replace("= 2", "= 9"))
        bpy.ops.wm.open_mainfile(filepath=str(self.folder / "a.blend"))
        self.root = bpy.data.objects[name]
        bpy.context.scene.frame_set(2)
        self.settle()
        self.assertEqual((self.segments(), live.sessions), (2, {}))
        bpy.ops.firefly3d.draw(every=True)
        self.assertEqual(self.segments(), 9)

    def test_the_compiler_is_found_on_the_path_or_its_absence_is_explained(self):
        preferences.compiler = ""
        self.addCleanup(os.environ.update, PATH=os.environ["PATH"])
        os.environ["PATH"] = str(self.folder)
        with self.assertRaisesRegex(RuntimeError, "ff3dc was not found.*preferences"):
            self.draw(STEPS)
        os.environ["PATH"] = str(Path(os.environ["FF3DC"]).parent)
        self.draw(STEPS)
        self.assertEqual(self.segments(), 2)


result = unittest.TextTestRunner().run(unittest.defaultTestLoader.loadTestsFromTestCase(AddOn))
live.stop_all()
sys.exit(not result.wasSuccessful())
