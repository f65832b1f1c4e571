"""OSC packets, written from the specification."""
import struct


def text(value):
    return value.encode() + b"\0" * (4 - len(value.encode()) % 4)


def message(address, *arguments):
    kinds = "".join({int: "i", float: "f", str: "s"}[type(each)] for each in arguments)
    return text(address) + text("," + kinds) + b"".join(
        text(each) if kind == "s" else struct.pack(">" + kind, each) for kind, each in zip(kinds, arguments))


def bundle(*parts):
    return text("#bundle") + struct.pack(">Q", 1) + b"".join(struct.pack(">I", len(part)) + part for part in parts)
