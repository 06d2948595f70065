import pytest


@pytest.fixture
def compare(request):
    """Assert that our value meets an outside one, and record both for docs/validation.md.

    The test module's docstring is the source: a title line, then the citation. Give `rel`, or `within` in the unit of
    the values. With neither, the two values stand side by side and the note must say why they differ.
    """

    def compare(quantity, ours, reference, *, rel=None, within=None, unit="", note=""):
        ours, reference = float(ours), float(reference)
        assert request.module.__doc__, "open the file with the citation of its source"
        row = {"quantity": quantity, "ours": ours, "reference": reference, "unit": unit, "note": note}
        row |= {"rel": rel, "within": within, "source": request.module.__doc__, "remark": request.function.__doc__}
        request.node.user_properties.append(("comparison", row))
        if rel is None and within is None:
            assert note, "give a tolerance, or a note that explains the difference"
        else:
            assert ours == pytest.approx(reference, rel=rel or 0, abs=within or 0), quantity

    return compare
