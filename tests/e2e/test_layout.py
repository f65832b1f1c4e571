"""Folders depend one way, and the architecture names files that exist."""
import re
import shutil

import pytest

from support.programs import ROOT, run


@pytest.mark.parametrize("path, header, words", [
    ("common/log.c", "protocol/client/url.h", "may not include"),
    ("server/water/water.c", "server/pond/pond.h", "may not include"),
    ("viewer/view/view.c", "server/jobs/job.h", "may not include"),
    ("server/pond/pond.c", "server/pond/apply.h", "loop")])
def test_the_check_finds_a_wrong_include(tmp_path, path, header, words):
    for folder in "common", "protocol", "server", "viewer", "tools":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    assert run(ROOT / "tools/check-includes", tmp_path).returncode == 0
    with open(tmp_path / path, "a") as file:
        file.write(f'#include "{header}"\n')
    result = run(ROOT / "tools/check-includes", tmp_path)
    assert result.returncode == 1 and words in result.stderr


def test_every_file_that_the_architecture_names_exists():
    text = (ROOT / "docs/architecture.md").read_text()
    paths = re.findall(r"`((?:common|protocol|server|viewer|tools|tests|docs)/[\w./-]*)", text)
    assert len(paths) > 50 and [path for path in paths if not (ROOT / path).exists()] == []
