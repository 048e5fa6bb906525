"""The queue of changes to projects. Each job's state is on disk, so that a restart knows it."""

import json
import secrets
import shutil
import threading
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from graphsvc.errors import StoreError
from graphsvc.server.children import Child
from graphsvc.server.problems import Problem
from graphsvc.server.settings import Settings
from graphsvc.server.starting import STARTER
from graphsvc.storage.atomic import replacing

KEPT_JOBS = 1000
UNFINISHED = ("queued", "running")


@dataclass
class Job:
    project: str
    action: str
    id: str = field(default_factory=lambda: secrets.token_hex(12))
    created: str = field(
        default_factory=lambda: datetime.now(UTC).isoformat(timespec="milliseconds")
    )
    state: str = "queued"
    progress: float = 0.0
    message: str = ""
    notes: list[str] = field(default_factory=list)
    error: str | None = None
    early: int = 0  # how often it has packed its results so far for the viewer


class Jobs:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._folder = settings.work / "jobs"
        self._changed = threading.Condition()
        self._waiting: dict[str, dict[str, Any]] = {}
        self._running: dict[str, Child] = {}
        self._jobs = {job.id: job for job in sorted(self._stored(), key=lambda job: job.created)}
        for job in self._jobs.values():
            self._finish(job, "failed", "The server stopped during this job. Start it again.")
        for _ in range(settings.workers):
            threading.Thread(target=self._work, daemon=True).start()

    def __getitem__(self, id: str) -> Job:
        if (job := self._jobs.get(id)) is None:
            raise Problem(404, f"There is no job {id!r}.")
        return job

    def uploads(self, job: Job) -> Path:
        return self._settings.work / "scratch" / job.id

    def early_results(self, job: Job) -> Path:
        return self.uploads(job) / "early"

    def unfinished(self, project: str) -> list[Job]:
        with self._changed:
            return [
                job
                for job in self._jobs.values()
                if job.project == project and job.state in UNFINISHED
            ]

    def submit(self, job: Job, task: dict[str, Any]) -> None:
        with self._changed:
            if len(self._waiting) >= self._settings.max_queue:
                raise Problem(
                    429, f"{len(self._waiting)} jobs are waiting. Try again when some are done."
                )
            if job.action == "create" and self.unfinished(job.project):
                raise Problem(409, f"A project called {job.project!r} is being made.")
            self._save(job)
            self._jobs[job.id], self._waiting[job.id] = job, task
            for old in [old for old in self._jobs.values() if old.state not in UNFINISHED][
                :-KEPT_JOBS
            ]:
                del self._jobs[old.id]
                (self._folder / f"{old.id}.json").unlink(missing_ok=True)
            self._changed.notify_all()

    def cancel(self, job: Job) -> None:
        """Returns once its process is gone, so that nothing more can come of it."""
        with self._changed:
            self._finish(job, "cancelled")
            if self._waiting.pop(job.id, None) is not None:
                shutil.rmtree(self.uploads(job), ignore_errors=True)
            if job.id in self._running:
                self._running[job.id].kill()
            self._changed.wait_for(lambda: job.id not in self._running)

    def _work(self) -> None:
        while True:
            with self._changed:
                job = self._jobs[self._changed.wait_for(self._next_id)]
                task = self._waiting.pop(job.id) | {"early": str(self.early_results(job))}
                try:
                    child = self._running[job.id] = Child(
                        self._settings, task, self._settings.job_seconds
                    )
                except OSError as error:
                    self._finish(job, "failed", f"No process could be started: {error.strerror}.")
                    continue
                job.state = "running"
            error_text = self._follow(job, child)
            child.close()
            shutil.rmtree(self.uploads(job), ignore_errors=True)
            with self._changed:
                self._finish(job, "failed" if error_text else "done", error_text)
                del self._running[job.id]
                self._changed.notify_all()
            STARTER.warm_up()

    def _next_id(self) -> str:
        """The oldest job whose project is free: a project's jobs run in their order."""
        busy = {self._jobs[id].project for id in self._running}
        return next((id for id in self._waiting if self._jobs[id].project not in busy), "")

    def _follow(self, job: Job, child: Child) -> str | None:
        try:
            while "done" not in (message := child.message()):
                job.progress = max(job.progress, message.get("progress", 0))
                job.message = message.get("message") or job.message
                job.early = message.get("early", job.early)
                job.notes += [message["note"]] if "note" in message else []
        except Exception as error:
            return Problem.of(error).detail
        return None

    def _finish(self, job: Job, state: str, error: str | None = None) -> None:
        if job.state in UNFINISHED:
            job.error, job.progress, job.state = (
                error,
                1.0 if state == "done" else job.progress,
                state,
            )
            with suppress(StoreError):  # on a full disk the job still ends
                self._save(job)

    def _save(self, job: Job) -> None:
        with replacing(self._folder / f"{job.id}.json") as file:
            file.write(json.dumps(asdict(job)).encode())

    def _stored(self) -> list[Job]:
        jobs = []
        for file in self._folder.glob("*.json"):
            with suppress(ValueError, TypeError):
                jobs.append(Job(**json.loads(file.read_bytes())))
        return jobs
