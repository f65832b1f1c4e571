"""OSC packets, written from the specification."""
import struct


def text(value):
    return value.encode() + b"\0" * (4 - len(value.encode()) % 4)


def tagged(value):
    """An argument's type tags and bytes. A list is an array, and four bytes are a colour."""
    if isinstance(value, list):
        inside = [tagged(each) for each in value]
        return "[" + "".join(tags for tags, _ in inside) + "]", b"".join(data for _, data in inside)
    if isinstance(value, bool):
        return "T" if value else "F", b""
    if isinstance(value, bytes):
        return "r", value
    if isinstance(value, str):
        return "s", text(value)
    tag = "i" if isinstance(value, int) else "f"
    return tag, struct.pack(">" + tag, value)


def message(address, *arguments):
    tags, data = tagged(list(arguments))
    return text(address) + text("," + tags[1:-1]) + data


def bundle(*parts):
    return text("#bundle") + struct.pack(">Q", 1) + b"".join(struct.pack(">I", len(part)) + part for part in parts)


def split_text(data):
    end = data.index(0)
    return data[:end].decode(), data[end // 4 * 4 + 4:]


def read(data):
    """A message of ints, floats and text, as a list that starts with its address."""
    address, data = split_text(data)
    tags, data = split_text(data)
    values = [address]
    for tag in tags[1:]:
        if tag == "s":
            value, data = split_text(data)
        else:
            value, data = round(struct.unpack(">" + tag, data[:4])[0], 6), data[4:]
        values.append(value)
    assert not data
    return values


def tuio(number, alive, *sets, profile="2Dcur", source=None):
    """A frame of TUIO 1.1. Speeds, which come last, are added."""
    address = f"/tuio/{profile}"
    speeds = [0.0] * (3 if profile == "2Dcur" else 5)
    return bundle(*([message(address, "source", source)] if source else []), message(address, "alive", *alive),
                  *(message(address, "set", *each, *speeds) for each in sets), message(address, "fseq", number))
