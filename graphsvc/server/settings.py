"""What the server's owner chooses."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    data: Path
    token: str | None = None
    allowed_hosts: tuple[str, ...] = ()
    plugins_dirs: tuple[Path, ...] = ()
    workers: int = 1
    max_queue: int = 20
    max_upload_mb: int = 1024
    job_seconds: float = 3600
    job_memory_mb: int = 8192
    query_seconds: float = 30

    @property
    def work(self) -> Path:
        """For jobs, uploads and caches. No project can have its name."""
        return self.data / ".server"
