"""Servers whose time of day can be set."""
import time
from datetime import datetime

from support.programs import RELEASE_SERVER, faked_wall_clock


class WallClock:
    def __init__(self, folder, moment):
        self.file = folder / "offset"
        self.set(moment)
        self.options = {"env": {**faked_wall_clock(self.file), "TZ": "UTC"}, "program": RELEASE_SERVER}

    def set(self, moment):
        """As in 2026-12-21T09:00+01:00. It runs on from there."""
        draft = self.file.with_name("draft")
        draft.write_text(f"{datetime.fromisoformat(moment).timestamp() - time.time():+.3f}")
        draft.replace(self.file)  # which is never seen empty
