"""A user's day in Blender, with no window. Bonsai is not a package, so a stand-in plays its part."""

import json
import os
import sys
import traceback
import types
from pathlib import Path

import bpy

import addon_utils  # isort: skip
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Vector

FOLDER = Path(os.environ["SCENARIO"])
ROOF, WALL = "Soletta di copertura", "Parete destra"
FAILS = "#c4162a"
PASSES = ("#2f5f9e", "#5b95c6", "#a3d0e4", "#bfe0a0", "#f6d55c")
ON_ROOF, ON_WALL = Vector((5, 8, 5.5)), Vector((10, 8, 2.5))
outcomes, module = {}, None


def step(function):
    try:
        function()
        outcomes[function.__name__] = "ok"
    except Exception:
        outcomes[function.__name__] = traceback.format_exc()
    (FOLDER / "outcomes.json").write_text(json.dumps(outcomes))


def addon(name):
    return sys.modules[f"{module}.addon.{name}"]


def contents():
    objects = {each.name: (tuple(each.color), each.hide_viewport, each.hide_render) for each in bpy.data.objects}
    counts = [len(each) for each in (bpy.data.meshes, bpy.data.materials, bpy.data.collections)]
    shading = bpy.context.scene.display.shading
    return objects, counts, shading.color_type, shading.light


def recorded(name):
    results = addon("state").results_of(bpy.context.scene.portante)
    return next(each for each in results.record["elements"] if each["name"] == name)


def swatch_for(name):
    return [*PASSES, FAILS][sum(recorded(name)["utilisation"] > bound for bound in (0.25, 0.5, 0.75, 0.9, 1.0))]


def rendered(name, points):
    """The colour of the picture at each point of the model."""
    scene = bpy.context.scene
    scene.render.filepath = str(FOLDER / f"{name}.png")
    bpy.ops.render.render(write_still=True)
    image = bpy.data.images.load(scene.render.filepath)
    (width, height), pixels = image.size, list(image.pixels)
    bpy.data.images.remove(image)
    places = (world_to_camera_view(scene, scene.camera, point) for point in points)
    starts = (4 * (int(place.y * height) * width + int(place.x * width)) for place in places)
    return [[255 * channel for channel in pixels[start : start + 3]] for start in starts]


def is_near(pixel, colour):
    return max(abs(a - b) for a, b in zip(pixel, bytes.fromhex(colour[1:]), strict=True)) < 6


@step
def the_built_add_on_is_enabled():
    global module
    if bpy.app.version >= (4, 2):
        bpy.ops.extensions.package_install_files(
            filepath=os.environ["ADDON"], repo="user_default", enable_on_install=True
        )
        module = "bl_ext.user_default.portante_blender"
    else:
        bpy.ops.preferences.addon_install(filepath=os.environ["ADDON"])
        bpy.ops.preferences.addon_enable(module="portante_blender")
        module = "portante_blender"
    assert addon_utils.check(module)[1]
    assert bpy.types.PORTANTE_PT_check.bl_category == "Portante"
    scene = bpy.context.scene
    bpy.data.objects.remove(bpy.data.objects["Cube"])
    scene.camera.location = (38, -22, 24)
    scene.camera.rotation_euler = (Vector((5, 8, 2)) - scene.camera.location).to_track_quat("-Z", "Y").to_euler()
    scene.render.engine, scene.render.resolution_x, scene.render.resolution_y = "BLENDER_WORKBENCH", 320, 240
    scene.display.render_aa = "OFF"
    scene.view_settings.view_transform, scene.render.dither_intensity = "Standard", 0


@step
def results_are_loaded_and_render_in_their_colours():
    global untouched
    untouched = contents()
    assert bpy.ops.portante.load_results(filepath=str(FOLDER / "results/results.json")) == {"FINISHED"}
    assert (recorded(ROOF)["status"], recorded(WALL)["status"]) == ("fail", "pass")
    roof, wall = rendered("utilisation", [ON_ROOF, ON_WALL])
    assert is_near(roof, FAILS), roof
    assert is_near(wall, swatch_for(WALL)), wall
    assert "> 1: fails" in bpy.context.scene.portante.legend


@step
def the_active_object_has_its_checks():
    bpy.ops.portante.select(row=0)
    assert [each.name for each in bpy.context.selected_objects] == [ROOF]
    element = addon("panels").active_element(bpy.context)
    assert element["checks"][0]["utilisation"] == recorded(ROOF)["utilisation"]


@step
def a_contour_is_drawn_on_the_deformed_shape():
    bpy.context.scene.portante.colouring = "shape-permanent"
    roof = bpy.data.objects[ROOF]
    assert bpy.context.view_layer.objects.active == roof
    assert len(roof.data.materials) > 1
    assert min(vertex.co.z for vertex in roof.data.vertices) < 4.5
    bpy.context.scene.portante.deformation = 0
    assert min(vertex.co.z for vertex in bpy.data.objects[ROOF].data.vertices) > 5.19


@step
def colouring_is_undone():
    bpy.ops.portante.clear()
    assert contents() == untouched


@step
def trouble_is_a_sentence_and_changes_nothing():
    activity, engine = addon("operators").activity, os.environ["PORTANTE_ENGINE"]
    assert bpy.ops.portante.check(filepath=str(FOLDER / "absent.ifc")) == {"CANCELLED"}
    assert "absent.ifc" in activity.message
    assert bpy.ops.portante.load_results(filepath=str(FOLDER / "shelter.ifc")) == {"CANCELLED"}
    assert "does not hold the results" in activity.message
    os.environ["PORTANTE_ENGINE"] = str(FOLDER / "nowhere")
    assert bpy.ops.portante.check(filepath=str(FOLDER / "shelter.ifc")) == {"CANCELLED"}
    os.environ["PORTANTE_ENGINE"] = engine
    assert activity.offers_engine
    assert contents() == untouched


class Bonsai:
    """The calls of `bonsai.tool.Ifc`, and of the file behind it, that the add-on makes."""

    def __init__(self, objects):
        self.objects, self.moved = objects, []

    def get(self):
        return self

    def get_path(self):
        return str(FOLDER / "shelter.ifc")

    def write(self, path):
        Path(path).write_bytes((FOLDER / "shelter.ifc").read_bytes())

    def by_guid(self, guid):
        if guid not in self.objects:
            raise RuntimeError(guid)
        return types.SimpleNamespace(GlobalId=guid)

    def by_type(self, _name):
        return list(map(self.by_guid, self.objects))

    def is_moved(self, candidate):
        return candidate in self.moved

    is_edited = is_moved

    def get_object(self, entity):
        return self.objects[entity.GlobalId]

    def get_entity(self, candidate):
        return next((self.by_guid(guid) for guid, each in self.objects.items() if each == candidate), None)


@step
def bonsais_model_is_checked_and_its_objects_are_coloured():
    guids = {
        each["name"]: each["guid"] for each in json.loads((FOLDER / "results/results.json").read_text())["elements"]
    }
    boxes = {ROOF: ((5, 7.925, 5.35), (10, 15.85, 0.3)), WALL: ((9.85, 7.775, 2.6), (0.3, 15.55, 5.2))}
    theirs = {}
    for name, (centre, size) in boxes.items():
        bpy.ops.mesh.primitive_cube_add(size=1, location=centre, scale=size)
        theirs[guids[name]] = bpy.context.object
    bonsai, before = Bonsai(theirs), contents()
    sys.modules["bonsai.tool"] = types.SimpleNamespace(Ifc=bonsai)
    bonsai.moved.append(bpy.context.object)
    assert bpy.ops.portante.check() == {"CANCELLED"}
    bonsai.moved.clear()
    assert bpy.ops.portante.check() == {"FINISHED"}
    assert ROOF not in bpy.data.objects
    roof, wall = rendered("bonsai", [ON_ROOF, ON_WALL])
    assert is_near(roof, FAILS), roof
    assert is_near(wall, swatch_for(WALL)), wall
    assert addon("panels").active_element(bpy.context)["name"] == WALL
    bpy.context.scene.portante.colouring = "utilisation-map"
    assert all(each.hide_viewport for each in theirs.values())
    assert bpy.data.objects[ROOF].location.length < 1e-3
    bpy.ops.portante.clear()
    assert contents() == before
    del sys.modules["bonsai.tool"]


@step
def results_survive_in_a_saved_file():
    bpy.ops.portante.load_results(filepath=str(FOLDER / "results/results.json"))
    bpy.ops.wm.save_as_mainfile(filepath=str(FOLDER / "saved.blend"))
    addon("state")._read.cache_clear()
    bpy.ops.wm.open_mainfile(filepath=str(FOLDER / "saved.blend"))
    bpy.context.view_layer.objects.active = bpy.data.objects[ROOF]
    assert addon("panels").active_element(bpy.context)["status"] == "fail"


@step
def it_can_be_disabled_and_enabled_again():
    bpy.ops.preferences.addon_disable(module=module)
    assert not hasattr(bpy.types, "PORTANTE_PT_check")
    bpy.ops.preferences.addon_enable(module=module)
    assert bpy.ops.portante.open_report.poll()


os._exit(0)
