"""Blender with its window: the add-on as `portante addin install` leaves it, and a check in the background."""

import json
import os
import sys
import traceback
from pathlib import Path

import bpy
from mathutils import Euler

FOLDER = Path(os.environ["SCENARIO"])


def steps():
    window = bpy.context.window_manager.windows[0]
    area = next(each for each in window.screen.areas if each.type == "VIEW_3D")
    activity = sys.modules["portante_blender.addon.operators"].activity
    os.chdir(FOLDER)
    bpy.data.batch_remove(list(bpy.data.objects))
    area.spaces.active.show_region_ui = True
    bpy.context.scene.portante.model = "shelter.ifc"
    bpy.ops.portante.check()
    work = activity.work
    while work.done is None:
        yield
    bpy.ops.portante.cancel()
    assert work.task.process.returncode < 0
    assert not bpy.data.objects
    bpy.ops.portante.check()
    titles = set()
    while activity.work is not None:
        titles.add(activity.message)
        yield
    assert len(titles) > 3
    bpy.ops.portante.select(row=0)
    view = area.spaces.active.region_3d
    view.view_location, view.view_distance = (8, 10, 2), 32
    view.view_rotation = Euler((1.1, 0, 0.6)).to_quaternion()
    sidebar = next(each for each in area.regions if each.type == "UI")
    drawn = []
    for panel in sys.modules["portante_blender.addon.panels"].CLASSES:
        panel.append(lambda self, _context: drawn.append(self.bl_idname))
    # Blender 3 cannot be told which tab to show: click down the strip of tabs until ours is drawn.
    for depth in range(20, 400, 20):
        place = {"x": sidebar.x + sidebar.width - 10, "y": sidebar.y + sidebar.height - depth}
        for kind, value in (("MOUSEMOVE", "NOTHING"), ("LEFTMOUSE", "PRESS"), ("LEFTMOUSE", "RELEASE")):
            window.event_simulate(kind, value, **place)
            yield
        if drawn:
            break
    yield
    assert {"PORTANTE_PT_check", "PORTANTE_PT_colours", "PORTANTE_PT_element"} <= set(drawn)
    with bpy.context.temp_override(window=window, area=area):
        bpy.ops.screen.screenshot(filepath=str(FOLDER / "window.png"))


def tick(remaining):
    try:
        next(remaining)
        return 0.1
    except StopIteration:
        outcome = "ok"
    except Exception:
        outcome = traceback.format_exc()
    (FOLDER / "outcomes.json").write_text(json.dumps({"window": outcome}))
    sys.stderr.flush()
    os._exit(0)


bpy.context.preferences.view.show_splash = False
bpy.ops.preferences.addon_enable(module="portante_blender")
remaining = steps()
bpy.app.timers.register(lambda: tick(remaining), first_interval=1)
