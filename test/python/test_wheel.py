"""What only an installed package has. scripts/test runs it from a plain folder instead."""

import re
from importlib import metadata, resources
from pathlib import Path

import pytest

import msketch

pytestmark = pytest.mark.skipif(
    "site-packages" not in Path(msketch.__file__).parts, reason="msketch is not installed"
)


def test_notices():
    notices = " ".join((resources.files("msketch") / "NOTICES.txt").read_text("utf-8").split())
    for words in "Yann Collet", "BSD 2-Clause License", "Boost Software License", "Wenzel Jakob":
        assert words in notices
    # The licences of xxHash and pybind11 ask for their whole text.
    assert notices.count("THIS SOFTWARE IS PROVIDED") >= 2


def test_metadata():
    fields = metadata.metadata("msketch")
    control = (Path(__file__).parents[2] / "msketch.control").read_text()
    assert f"default_version = '{fields['Version']}'" in control
    assert sorted(fields.get_all("Provides-Extra")) == ["arrow", "psycopg", "sqlalchemy"]
    oldest, *_ = re.findall(r"Python :: (3\.\d+)", " ".join(fields.get_all("Classifier")))
    assert fields["Requires-Python"] == f">={oldest}"
    for name in "py.typed", "_core.pyi":
        assert (resources.files("msketch") / name).is_file()
