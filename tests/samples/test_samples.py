import pytest

from samples import school, shelter, tank
from tests.support import ROOT


@pytest.mark.parametrize("sample", [shelter, school, tank])
def test_the_committed_model_is_what_its_script_writes(tmp_path, sample):
    name = f"{sample.__name__.removeprefix('samples.')}.ifc"
    written = sample.build().write(tmp_path / name).read_text(encoding="ascii")
    assert written == (ROOT / "samples" / name).read_text(encoding="ascii"), f"run python -m {sample.__name__}"
