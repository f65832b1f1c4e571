import socket

from support import osc
from support.programs import PATIENCE, wait_for


def packets(pond):
    return sum(each["packets"] for each in pond.do({"op": "inputs"})["inputs"])


def problems(pond):
    return [problem["message"] for each in pond.do({"op": "inputs"})["inputs"] for problem in each["problems"]]


class Sender:
    def __init__(self, pond, protocol):
        self.pond = pond
        self.port = int(pond.wait_for_log(protocol + r" on UDP port (\d+)")[1])
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(("127.0.0.1", self.port))
        self.send = self.socket.send

    def deliver(self, *datagrams):
        """Returns once the pond has dealt with them."""
        expected = packets(self.pond) + len(datagrams)
        for each in datagrams:
            self.send(each)
        wait_for(lambda: packets(self.pond) >= expected, "the datagrams")

    def frame(self, *arguments, **options):
        self.send(osc.tuio(*arguments, **options))

    def receive(self):
        return osc.read(self.socket.recv(65536))

    def stop(self):
        self.socket.close()
