"""Guids that are unique in a building, even where its files repeat a GlobalId."""

from ifcopenshell import entity_instance


def unique_guids(entities: list[entity_instance], source: int, taken: set[str]) -> dict[int, str]:
    """By entity id. A GlobalId that is missing or already taken gets the file's place and the entity's id after it."""
    guids = {}
    for entity in entities:
        guid = entity.GlobalId or ""
        if not guid or guid in taken or "#" in guid:
            guid = f"{guid}#{source}.{entity.id()}"
        taken.add(guid)
        guids[entity.id()] = guid
    return guids


def global_id(guid: str) -> str:
    return guid.partition("#")[0]
