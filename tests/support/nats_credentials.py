"""An operator, an account and a user for NATS, by its JWT and nkey formats."""
import base64
import binascii
import json

from nacl.signing import SigningKey


def nkey(data):
    return base64.b32encode(data + binascii.crc_hqx(data, 0).to_bytes(2, "little")).decode().rstrip("=")


def encode(data):
    return base64.urlsafe_b64encode(data).decode().rstrip("=")


class Identity:
    def __init__(self, kind, issuer=None, **claims):
        self.key, code = SigningKey.generate(), ord(kind[0]) - ord("a")
        self.public = nkey(bytes([code << 3]) + bytes(self.key.verify_key))
        self.seed = nkey(bytes([18 << 3 | code >> 2, (code & 3) << 6]) + bytes(self.key))
        issuer = issuer or self
        parts = {"typ": "JWT", "alg": "ed25519-nkey"}, {"iss": issuer.public, "sub": self.public, "name": kind,
                                                        "iat": 1,
                                                        "nats": {"type": kind, "version": 2, **claims}}
        signed = ".".join(encode(json.dumps(part).encode()) for part in parts)
        self.token = f"{signed}.{encode(issuer.key.sign(signed.encode()).signature)}"


def make_credentials(path):
    """Writes the user's file, and returns the server's configuration."""
    unlimited = dict.fromkeys(["subs", "data", "payload"], -1)
    operator = Identity("operator")
    account = Identity("account", operator, limits={**unlimited, "conn": -1, "wildcards": True})
    user = Identity("user", account, **unlimited)
    path.write_text("".join(f"-----BEGIN {name}-----\n{text}\n------END {name}------\n\n"
                            for name, text in [("NATS USER JWT", user.token), ("USER NKEY SEED", user.seed)]))
    return (f'operator: "{operator.token}"\nresolver: MEMORY\n'
            f'resolver_preload: {{{account.public}: "{account.token}"}}\n')
