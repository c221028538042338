"""A local stand-in for GitHub Pages."""

import gzip
import sys
import threading
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from booktools.lite.jupyterlite import PYODIDE

CLASSROOM = "classroom.test"  # the tests' browser takes this name for 127.0.0.1


@contextmanager
def serving(folder, pyodide=PYODIDE, prefix="/owner/book/", sent=None):
    """Serve `folder` as GitHub Pages would, with `pyodide` in place of the CDN.

    Each file that is asked for is added to the set `sent`.
    """

    class Handler(SimpleHTTPRequestHandler):
        def translate_path(self, path):
            inside = path.startswith(prefix)
            return super().translate_path(path[len(prefix) :] if inside else "none")

        def end_headers(self):
            self.send_header("Access-Control-Allow-Origin", "*")
            self.send_header("Cache-Control", "max-age=600")
            super().end_headers()

        def send_error(self, code, *details):
            if not (folder / "404.html").exists():
                return super().send_error(code, *details)
            self.send_response(code)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write((folder / "404.html").read_bytes())

        def do_GET(self):
            if sent is not None:
                sent.add(Path(self.translate_path(self.path)))
            if self.path != f"{prefix}lite/jupyter-lite.json":
                return super().do_GET()
            config = (folder / "lite" / "jupyter-lite.json").read_bytes()
            self.send_response(200)
            self.end_headers()
            self.wfile.write(config.replace(PYODIDE.encode(), pyodide.encode()))

        def log_message(self, *_):
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 64

        def handle_error(self, *request):
            if not isinstance(sys.exception(), ConnectionError):  # a page was closed
                super().handle_error(*request)

    with Server(("127.0.0.1", 0), lambda *r: Handler(*r, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}{prefix}"
        server.shutdown()


def megabytes(sent):
    """Return the size of these files on the wire, from a server that compresses."""
    files = (path.read_bytes() for path in list(sent) if path.is_file())
    return sum(len(gzip.compress(file, 6)) for file in files) / 1e6
