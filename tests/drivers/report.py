"""Reads what probe.c writes."""
import json
import re
from dataclasses import dataclass, field

# How each driver tells of a shader.
STATISTICS = [
    r"MESA_SHADER_(?P<stage>\w+) shader: (?P<instructions>\d+) inst.* (?P<spills>\d+):\d+ spills",  # V3D and Panfrost
    r"(?P<stage>B?VERT|FRAG) shader: .* (?P<instructions>\d+) non-nops.* (?P<spills>\d+) stp",  # Freedreno
    r"Code Size: (?P<bytes>\d+) .* Scratch: (?P<spills>\d+) .*\((?P<stage>\w+), W",  # RadeonSI
    r"type: (?P<stage>\d), local: (?P<spills>\d+),.* inst: (?P<instructions>\d+)",  # Nouveau
]
CONSTANTS = r"(\w+) = bool\(1\)|#define (TAPS \d|[A-Z]+(?=\n|$))"  # the viewer's, and the server's
LAST_SHADER = "output/yuv.frag"  # of a video's frame
STRETCH_SHADER = "output/stretch.frag"
FRAGMENT_STAGES = "FRAGMENT", "FRAG", "PS", "4"


@dataclass(eq=False)
class Program:
    """RadeonSI gives no count of instructions, so for it they are words of code. Most take one, and the rest two."""
    shader: str
    constants: tuple  # the names of those that are true
    defines: str
    seconds: float = 0  # to compile
    instructions: int = 0  # of the fragment shader
    vertex_instructions: int = 0
    spills: bool = False

    @property
    def key(self):
        return self.shader, self.defines

    def __str__(self):
        return f"{self.shader} ({' '.join(self.constants)})"

    def learn(self, messages):
        """A driver may compile a shader several times, and small ones of its own meanwhile, so the largest counts."""
        for text in messages:
            for found in filter(None, (re.search(pattern, text) for pattern in STATISTICS)):
                numbers = found.groupdict()
                count = int(numbers["bytes"]) // 4 if "bytes" in numbers else int(numbers["instructions"])
                if numbers["stage"] in FRAGMENT_STAGES:
                    self.instructions = max(self.instructions, count)
                else:
                    self.vertex_instructions = max(self.vertex_instructions, count)
                self.spills |= int(numbers["spills"]) > 0


@dataclass
class Report:
    renderer: str = ""
    faults: list = field(default_factory=list)
    programs: list = field(default_factory=list)
    frames: list = field(default_factory=list)  # each a list of the lines about targets, with a draw's Program in it


def read(path):
    report, programs, frame, messages = Report(), {}, [], []
    for line in map(json.loads, path.read_text().splitlines()):
        kind = line["kind"]
        if kind == "context":
            report.renderer = f"{line['renderer']}, {line['version']}"
        elif kind == "error":
            report.faults.append(line["text"])
        elif kind == "begin":
            messages = []
        elif kind == "message":
            messages.append(line["text"])
        elif kind == "program":
            constants = tuple(map("".join, re.findall(CONSTANTS, line["defines"])))
            program = programs[line["program"]] = Program(line["shader"], constants, line["defines"], line["seconds"])
            program.learn(messages)
            report.programs.append(program)
        else:
            frame.append(line)
            if kind == "draw":
                program = line["program"] = programs[line["program"]]
                program.learn(messages)
                program.seconds += line["seconds"] if messages else 0
            if not line["complete"]:
                report.faults.append(f"a framebuffer is incomplete, at a {kind} {line.get('program', '')}")
            if kind == "draw" and program.shader == LAST_SHADER:
                report.frames.append(frame)
                frame = []
    report.frames += [frame] if frame else []  # the server's, which is all one
    return report


def draws(frame):
    return [line for line in frame if line["kind"] == "draw"]


def uploaded(frame):
    """Bytes."""
    return sum(line["uploaded"] for line in draws(frame))
