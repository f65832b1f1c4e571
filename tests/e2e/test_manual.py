"""The manual's links lead somewhere, and its command lines run."""
import re
import shlex

import pytest
from PIL import Image, ImageDraw

from support.programs import ROOT, SCENES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.+)", page.read_text(), re.M)}


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page.name, path, anchor)
    assert all(f"(docs/{page.name})" in PAGES[0].read_text() for page in PAGES[1:])


@pytest.mark.parametrize("name", ["lobby-floor", "pictures", "life", "scenes", "pondctl", "troubleshooting", "water",
                                  "viewer", "commands", "gardens", "visitors", "hours"])
def test_its_pondctl_lines_run(start, tmp_path, name):
    pond = start("--paused", "--scene", SCENES / "garden-pond.json", "--grid", "96x54")
    picture = Image.new("RGB", (64, 32), "white")
    ImageDraw.Draw(picture).rectangle((2, 2, 61, 29), outline="black")
    lines = re.findall(r"(?:^|`)pondctl ([^`\n|]+)(?:`|$)", (ROOT / f"docs/{name}.md").read_text(), re.M)
    ran = 0
    for line in lines:
        for file in re.findall(r"[\w-]+\.(?:png|jpg)", line):
            picture.save(tmp_path / file)
        if not re.search(r"--follow|--url|\b(camera|play|[A-Z]{3,})\b(?!=)", line):  # these wait, or are patterns
            result = pond.ctl(*shlex.split(line, comments=True), cwd=tmp_path)
            assert result.returncode == 0, (line, result.stderr)
            ran += 1
    assert ran > 1
