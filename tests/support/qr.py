import subprocess
import tempfile

import numpy as np
from PIL import Image


def scan(pixels):
    """What zbar reads in a picture."""
    with tempfile.NamedTemporaryFile(suffix=".png") as file:
        Image.fromarray(np.asarray(pixels).astype(np.uint8)).save(file.name)
        return subprocess.run(["zbarimg", "--nodbus", "-q", "--raw", file.name], capture_output=True,
                              text=True).stdout.strip()
