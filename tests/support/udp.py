import socket

from support.osc import bundle, message
from support.programs import PATIENCE


class Sender:
    def __init__(self, pond, protocol):
        self.port = int(pond.wait_for_log(protocol + r" on UDP port (\d+)")[1])
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(("127.0.0.1", self.port))
        self.send = self.socket.send

    def frame(self, number, alive, *sets, profile="2Dcur", source=None):
        address = f"/tuio/{profile}"
        speeds = [0.0] * (3 if profile == "2Dcur" else 5)
        self.send(bundle(*([message(address, "source", source)] if source else []), message(address, "alive", *alive),
                         *(message(address, "set", *each, *speeds) for each in sets), message(address, "fseq", number)))

    def stop(self):
        self.socket.close()
