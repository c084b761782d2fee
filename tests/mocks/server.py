"""Strict mocks of the five providers, on loopback. They decode and solve what they receive.

As a program it prints its address, and `POST /control` sets its attributes and returns its log.
"""

import gzip
import json
import re
import threading
import zlib
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

from clouds import Azure, Iqm, Pasqal
from dirac import Dirac
from leap import Leap

from web import Refused, Reply


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def handle_any(self):
        mock, url = self.server.mock, urlsplit(self.path)
        headers = {name.lower(): value for name, value in self.headers.items()}
        body = self.rfile.read(int(headers.get("content-length", 0)))
        unpack = {"deflate": zlib.decompress, "gzip": gzip.decompress}
        body = unpack.get(headers.get("content-encoding"), bytes)(body)
        request = SimpleNamespace(
            method=self.command,
            path=url.path,
            query=dict(parse_qsl(url.query)),
            headers=headers,
            body=body,
            json=lambda: json.loads(body),
            is_storage=self.server is mock.servers[1],
        )
        with mock.lock:
            reply = mock.answer(request)
        if reply is None:
            return
        content = reply.body if isinstance(reply.body, bytes) else json.dumps(reply.body).encode()
        content = b"" if reply.body is None else content
        allowed = ("Allow-Origin", "Allow-Methods", "Expose-Headers") if mock.cors else ()
        fields = {f"Access-Control-{name}": "*" for name in allowed}
        if mock.cors:
            fields["Access-Control-Allow-Headers"] = "*, authorization"
        self.send_response(reply.status)
        for name, value in {"Content-Type": "application/json", **fields, **reply.headers}.items():
            self.send_header(name, value)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = do_OPTIONS = handle_any


class Mock:
    """`faults` holds [pattern of "METHOD path", "drop" or a reply's fields], each used once.

    A fault with `"after": True`, like a dropped reply, comes once the request has had its effect.
    """

    token = "secret-of-the-user"

    def __init__(self):
        self.cors, self.holds, self.fails, self.faults, self.log = False, False, False, [], []
        self.lock = threading.Lock()
        self.servers = [ThreadingHTTPServer(("127.0.0.1", 0), Handler) for _ in range(2)]
        self.url, self.storage = (f"http://127.0.0.1:{each.server_port}" for each in self.servers)
        kinds = {"dwave": Leap, "qci": Dirac, "azure": Azure, "iqm": Iqm, "pasqal": Pasqal}
        self.services = {name: kind(self) for name, kind in kinds.items()}
        for server in self.servers:
            server.mock = self
            threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        for server in self.servers:
            server.shutdown()
            server.server_close()

    def jobs(self):
        return [job for service in self.services.values() for job in service.jobs.values()]

    def answer(self, request):
        if request.path == "/control":
            vars(self).update(request.json())
            return Reply({"jobs": len(self.jobs()), "log": self.log})
        if request.method == "OPTIONS":
            return Reply(status=204)
        line = f"{request.method} {request.path}"
        self.log.append([line, request.headers, request.is_storage])
        entry = next((entry for entry in self.faults if re.search(entry[0], line)), None)
        if entry is None:
            return self.serve(request)
        self.faults.remove(entry)
        fault = entry[1] if entry[1] == "drop" else dict(entry[1])
        if fault == "drop" or fault.pop("after", False):
            self.serve(request)
        return None if fault == "drop" else Reply(**fault)

    def serve(self, request):
        try:
            for service in self.services.values():
                if (reply := service.answer(request)) is not NotImplemented:
                    return reply if isinstance(reply, Reply) else Reply(reply)
            raise Refused(404, f"no route to {request.path}")
        except Refused as refusal:
            status, message = refusal.status, str(refusal)
        except (KeyError, ValueError, TypeError) as error:
            status, message = 400, repr(error)
        body = {"error_code": status, "error_msg": message, "message": message}
        return Reply({**body, "error": {"code": "Refused", "message": message}}, status)


if __name__ == "__main__":
    print(Mock().url, flush=True)
    threading.Event().wait()
