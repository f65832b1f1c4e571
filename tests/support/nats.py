"""Real NATS servers on loopback, and just enough of a client."""
import json
import socket

from support.programs import PATIENCE, SERVERS, Process, Stoppable, free_port, wait_for


class Node(Process):
    def __init__(self, *arguments, port=-1):
        super().__init__(SERVERS / "nats-server", "-a", "127.0.0.1", "-p", port, *arguments)
        self.port = int(self.wait_for_log(r"client connections on \S+:(\d+)")[1])
        self.url = f"nats://127.0.0.1:{self.port}"

    def stop(self):
        self.kill()


class Cluster(Stoppable):
    def __init__(self):
        routes = [f"nats://127.0.0.1:{free_port()}" for _ in range(3)]
        self.nodes = [Node("--cluster_name", "test", "--cluster", route, "--routes", ",".join(routes[:index]) or route)
                      for index, route in enumerate(routes)]
        clients = [Client(node.port) for node in self.nodes]
        for index, client in enumerate(clients):
            client.subscribe(f"node.{index}")
        for index, client in enumerate(clients):
            wait_for(lambda: client.is_heard(f"node.{(index + 1) % 3}"), "the cluster")

    def stop(self):
        for node in self.nodes:
            node.stop()


class Client:
    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        self.file = self.socket.makefile("rb")
        self.socket.sendall(b'CONNECT {"verbose": false, "headers": true, "no_responders": true}\r\n')
        self.inbox = f"inbox.{self.socket.getsockname()[1]}"
        self.subscribe(self.inbox)

    def subscribe(self, subject):
        self.socket.sendall(f"SUB {subject} {subject}\r\n".encode())

    def publish(self, subject, data, reply=""):
        self.socket.sendall(f"PUB {subject} {reply} {len(data)}\r\n".encode() + data + b"\r\n")

    def take(self):
        """The subject and data of all that has come."""
        self.socket.sendall(b"PING\r\n")
        messages = []
        while (words := self.file.readline().split())[0] != b"PONG":
            if words[0].endswith(b"MSG"):
                messages.append((words[1].decode(), self.file.read(int(words[-1]) + 2)[:-2]))
        return messages

    def is_heard(self, subject):
        self.publish(subject, b"", self.inbox)
        return all(topic != self.inbox for topic, _ in self.take())

    def request(self, subject, command):
        wait_for(lambda: self.is_heard(subject.replace(".commands", ".origin")), "an origin")
        self.publish(subject, json.dumps(command).encode(), self.inbox)
        return json.loads(wait_for(self.take, "a reply")[0][1])


def wait_until_serving(*edges):
    wait_for(lambda: all(edge.request("GET", "/healthz")[0] == 200 for edge in edges), "the origin")
