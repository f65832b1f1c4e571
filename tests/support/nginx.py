"""nginx on loopback, set up as the manual says."""
import re

from support.programs import ROOT, SERVERS, Process, free_port, is_listening, wait_for


class Nginx(Process):
    def __init__(self, pond, folder):
        self.port = free_port()
        recipe = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/access.md").read_text(), re.S)[1]
        recipe = recipe.replace("8642", str(pond.port)).replace("listen 80;", f"listen 127.0.0.1:{self.port};")
        kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
        scratch = "".join(f"{kind}_temp_path {folder};" for kind in kinds)
        (folder / "nginx.conf").write_text(f"daemon off; master_process off; pid {folder}/pid; events {{}} "
                                           f"http {{ access_log off; {scratch} {recipe} }}")
        super().__init__(SERVERS / "nginx", "-e", "stderr", "-c", folder / "nginx.conf")
        wait_for(lambda: is_listening(self.port), "nginx")
        self.url = f"127.0.0.1:{self.port}/pond/"
