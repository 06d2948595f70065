"""The Blender add-on. Once built it is `portante_blender.addon`."""

import bpy

from ..client.words import speak


def register() -> None:
    # Labels are read as their classes are defined.
    speak(bpy.app.translations.locale or "en")
    from . import operators, panels, state

    for each in (*state.CLASSES, *operators.CLASSES, *panels.CLASSES):
        bpy.utils.register_class(each)
    bpy.types.Scene.portante = bpy.props.PointerProperty(type=state.Settings)
    bpy.app.handlers.load_pre.append(operators.stop_on_load)


def unregister() -> None:
    from . import operators, panels, state

    operators.stop()
    bpy.app.handlers.load_pre.remove(operators.stop_on_load)
    del bpy.types.Scene.portante
    for each in reversed((*state.CLASSES, *operators.CLASSES, *panels.CLASSES)):
        bpy.utils.unregister_class(each)
