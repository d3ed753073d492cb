"""Phones without a browser, for a server on 127.0.0.1. The benchmarks use this too."""

import json
import secrets
from http.client import HTTPConnection
from urllib.parse import urlsplit


class Phone:
    def __init__(self, url, headers=None):
        self.url, self.token = urlsplit(url), secrets.token_hex(16)
        self.headers = headers or {}
        assert self.url.hostname == "127.0.0.1"

    def fetch(self, path, body=None):
        """The status, the headers and the bytes. A path that begins with // is taken from the server's root."""
        connection = HTTPConnection(self.url.hostname, self.url.port, timeout=60)
        target = path[1:] if path.startswith("//") else self.url.path + path
        data = json.dumps(body) if isinstance(body, dict) else body
        try:
            connection.request("GET" if body is None else "POST", target, data, {"X-Voter": self.token, **self.headers})
            response = connection.getresponse()
            return response.status, response.headers, response.read()
        finally:
            connection.close()

    def ask(self, path="/state", body=None):
        status, _, data = self.fetch(path, body)
        return {"status": status, **json.loads(data)}

    def join(self, name=""):
        return self.ask("/join", {"text": name})

    def vote(self, *shares, question=None):
        return self.answer(shares, question)

    def answer(self, choice, question=None, **more):
        """`choice` is the shares, "abstained" or "conflict"."""
        return self.ask("/vote", {"question": question or self.ask()["question"]["id"], "shares": choice, **more})
