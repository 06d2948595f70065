"""The JSON Schema of results.json. Run as a module, it rewrites the published copy."""

import json
from pathlib import Path
from typing import Any

from portante.results.records import Result

PUBLISHED = Path(__file__).with_name("results.schema.json")


def json_schema() -> dict[str, Any]:
    schema = Result.model_json_schema(mode="serialization")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": "Portante results"}


if __name__ == "__main__":
    PUBLISHED.write_text(json.dumps(json_schema(), indent=2) + "\n", encoding="utf-8", newline="\n")
