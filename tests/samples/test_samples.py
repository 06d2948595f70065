import pytest

from samples import infilled_frame, school, shelter, tank, tuff_house
from tests.support import ROOT


@pytest.mark.parametrize("sample", [shelter, school, tank, tuff_house, infilled_frame])
def test_the_committed_model_is_what_its_script_writes(tmp_path, sample):
    name = f"{sample.__name__.removeprefix('samples.')}.ifc"
    written = sample.build().write(tmp_path / name).read_text(encoding="ascii")
    assert written == (ROOT / "samples" / name).read_text(encoding="ascii"), f"run python -m {sample.__name__}"
