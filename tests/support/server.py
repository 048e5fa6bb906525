"""The real server, in a process of its own on loopback."""

import re
import subprocess
import time

import requests
from support.commands import COMMAND


class Server:
    def __init__(self, data, *arguments, **options):
        self._log = data.with_suffix(".log")
        with self._log.open("w") as log:
            command = [*COMMAND, "serve", "--data", data, "--port", "0", *arguments]
            self.process = subprocess.Popen(list(map(str, command)), stderr=log, **options)
        self.http = requests.Session()
        self.http.trust_env = False
        self.url = until(lambda: re.search(r"http://\S+", self._log.read_text()))[0]
        self.api = self.url + "api/v1"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def get(self, path, **options):
        return self.http.get(self.api + path, **options)

    def post(self, path, **options):
        return self.http.post(self.api + path, **options)

    def delete(self, path, **options):
        return self.http.delete(self.api + path, **options)

    def upload(self, name, path="/projects", **files):
        parts = {role: (file.name, file.read_bytes()) for role, file in files.items()}
        return self.post(path, data={"name": name}, files=parts)

    def run(self, project, plugin, **params):
        return self.post(f"/projects/{project}/runs", json={"plugin": plugin, "params": params})

    def job(self, started, states=("done", "failed", "cancelled")):
        assert started.status_code == 202, started.text
        path = f"/jobs/{started.json()['job']['id']}"
        return until(lambda: (job := self.get(path).json())["state"] in states and job)

    def finish(self, started):
        job = self.job(started)
        assert job["state"] == "done", job["error"]
        return job


def until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found
