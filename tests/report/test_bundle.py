import hashlib

from portante.report.page import read_asset
from tests.support import ROOT


def test_the_bundled_viewer_was_built_from_its_present_sources():
    sources = [ROOT / "viewer/package-lock.json", *sorted((ROOT / "viewer/src").iterdir(), key=lambda path: path.name)]
    digest = hashlib.sha256("".join(path.read_text(encoding="utf-8") for path in sources).encode()).hexdigest()
    assert digest in read_asset("viewer.js")[:200], "run: cd viewer && npm ci && npm run build"
