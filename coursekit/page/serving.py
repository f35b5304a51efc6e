"""A preview of the site, for this machine only."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from os import PathLike
from pathlib import Path

from coursekit.errors import InputError

# Not left to the system, whose table may lack these or, on Windows, call scripts plain text.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".mjs": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".wasm": "application/wasm",
    ".zip": "application/zip",
}


class Handler(SimpleHTTPRequestHandler):
    def guess_type(self, path: str | PathLike[str]) -> str:
        return _TYPES.get(Path(path).suffix) or super().guess_type(path)

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # a rebuilt site shows at once
        super().end_headers()

    def handle(self) -> None:
        try:
            super().handle()
        except ConnectionError:  # the tab was closed in the middle of a download
            self.close_connection = True

    def log_message(self, format: str, *args: object) -> None:
        """The terminal is kept for the address."""


class Preview(ThreadingHTTPServer):
    request_queue_size = 64  # a browser asks for all modules at once

    def __init__(self, folder: Path, port: int = 0) -> None:
        """Port 0 is any free one."""
        try:
            super().__init__(("127.0.0.1", port), partial(Handler, directory=str(folder)))
        except OSError as error:
            cause = f"cannot serve on port {port} ({error.strerror}); choose another with --port"
            raise InputError(cause) from None

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/"
