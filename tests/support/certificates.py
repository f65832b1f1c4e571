import subprocess


def make_certificate(folder, name="localhost", days_ago=0):
    """Returns the paths of a certificate that signs itself, and of its key."""
    cert, key = folder / f"{name}.pem", folder / f"{name}.key"
    subprocess.run(["faketime", "-f", f"-{days_ago}d", "openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-days", "2",
                    "-subj", f"/CN={name}", "-addext", f"subjectAltName=DNS:{name}", "-out", cert, "-keyout", key],
                   check=True, capture_output=True)
    return cert, key
