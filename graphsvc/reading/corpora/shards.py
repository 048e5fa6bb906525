"""Reading and matching as a map over shards: here, on local processes, or on a Dask cluster."""

import os
import secrets
import time
from array import array
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import Any

from graphsvc.errors import InputError, SetupError
from graphsvc.matching.matcher import Matcher
from graphsvc.matching.vocabulary import Vocabulary
from graphsvc.model.stored_text import packed_block
from graphsvc.reading.corpora.records import Item, RecordMaker
from graphsvc.reading.options import ReadOptions

SHARD_CHARACTERS = 2_000_000
#: Below this many shards, starting processes costs more than it saves.
SHARDS_WORTH_PROCESSES = 16
CONNECT_SECONDS = 10
#: A worker that is restarted is back well within this.
SECONDS_WITHOUT_WORKERS = 20


@dataclass(frozen=True)
class Job:
    maker: RecordMaker
    vocabulary: Vocabulary | None
    keeps_text: bool = False
    key: str = field(default_factory=secrets.token_hex)


@dataclass
class Shard:
    """Documents as columns."""

    numbers: list[int] = field(default_factory=list)
    ids: list[str] = field(default_factory=list)
    dois: list[str] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)
    years: list[int] = field(default_factory=list)
    links: list[str] = field(default_factory=list)
    terms: dict[str, int] = field(default_factory=dict)
    term_columns: "array[int]" = field(default_factory=lambda: array("i"))
    term_counts: list[int] = field(default_factory=list)
    match_columns: "array[int]" = field(default_factory=lambda: array("i"))
    match_counts: list[int] = field(default_factory=list)
    characters: int = 0
    packed_text: bytes = b""


#: Starts reading a shard, and gives the function that waits for it.
_Submit = Callable[[list[Item]], Callable[[], Shard]]

_matchers: dict[str, Matcher] = {}  # of the current job, in each process
_local_job: list[Job] = []


def read_shard(job: Job, items: list[Item]) -> Shard:
    matcher = _matchers.get(job.key)
    if matcher is None and job.vocabulary is not None:
        _matchers.clear()
        matcher = _matchers[job.key] = Matcher(job.vocabulary)
    shard = Shard()
    terms, texts = shard.terms, []
    for item in items:
        record = job.maker.record(item)
        shard.numbers.append(item[0])
        shard.ids.append(record.id)
        shard.dois.append(record.doi)
        shard.titles.append(record.title)
        shard.years.append(record.year)
        shard.links.append(record.link)
        shard.term_columns.extend([terms.setdefault(term, len(terms)) for term in record.terms])
        shard.term_counts.append(len(record.terms))
        texts.append(record.text)
    for found in matcher.columns_in(texts) if matcher else [[]] * len(texts):
        shard.match_columns.extend(found)
        shard.match_counts.append(len(found))
    shard.characters = sum(map(len, texts))
    shard.packed_text = packed_block(texts) if job.keeps_text else b""
    return shard


def map_shards(job: Job, items: Iterable[Item], options: ReadOptions) -> Iterator[Shard]:
    """The shards in order. Only a few are under way at a time, so the text is never all held."""
    batches = _batches(items)
    first = list(islice(batches, SHARDS_WORTH_PROCESSES))
    is_large = len(first) == SHARDS_WORTH_PROCESSES
    workers = options.workers or (min(_cores(), 8) if is_large else 1)
    batches = chain(iter(first), batches)
    del first
    if workers == 1 and not options.scheduler:
        yield from (read_shard(job, batch) for batch in batches)
        _matchers.pop(job.key, None)
        return
    pool = _dask(job, options.scheduler) if options.scheduler else _processes(job, workers)
    with pool as (submit, places):
        under_way: deque[Callable[[], Shard]] = deque()
        for batch in batches:
            under_way.append(submit(batch))
            if len(under_way) > 3 * places:
                yield under_way.popleft()()
        while under_way:
            yield under_way.popleft()()


def _batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    batch, size = [], 0
    for item in items:
        batch.append(item)
        fields = item[1]
        if isinstance(fields, dict):
            size += 100 + sum([len(value) for value in fields.values() if isinstance(value, str)])
        else:
            size += len(str(fields))
        if size > SHARD_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _keep_job(job: Job) -> None:
    _local_job[:] = [job]


def _read_local_shard(items: list[Item]) -> Shard:
    return read_shard(_local_job[0], items)


@contextmanager
def _processes(job: Job, workers: int) -> Iterator[tuple[_Submit, int]]:
    # Unlike multiprocessing's, loky's fresh processes do not run the user's script again.
    from loky import BrokenProcessPool, ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, initializer=_keep_job, initargs=(job,))
    try:
        yield (lambda items: pool.submit(_read_local_shard, items).result), workers
    except BrokenProcessPool:
        raise SetupError(
            "A process that read the corpus was ended, perhaps for lack of memory. Nothing was "
            "loaded. Try again with --workers 1."
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


@dataclass(frozen=True)
class _Sealed:
    """Keeps Dask from walking through a large argument in search of tasks."""

    content: Any


def _unsealed(sealed: _Sealed) -> Any:
    return sealed.content


def _read_sealed_shard(job: Job, items: _Sealed) -> Shard:
    return read_shard(job, items.content)


@contextmanager
def _dask(job: Job, address: str) -> Iterator[tuple[_Submit, int]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise SetupError(
            "--scheduler needs Dask. In graphsvc's folder, run: .venv/bin/pip install '.[cluster]'"
        ) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=6 * CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler with a worker answers at {address} ({error}). Start them with "
            "'dask scheduler' and 'dask worker ADDRESS', or leave out --scheduler."
        ) from None
    with client:
        # A task, unlike scattered data, can be run again when the worker that held it dies.
        shared = client.submit(_unsealed, _Sealed(job), pure=False)

        def submit(items: list[Item]) -> Callable[[], Shard]:
            task = client.submit(_read_sealed_shard, shared, _Sealed(items), pure=False)
            return partial(_result, task, client)

        try:
            yield submit, max(sum(client.nthreads().values()), 1)
        except (CancelledError, KilledWorker, _NoWorkers) as error:
            lost = "stopped answering" if isinstance(error, CancelledError) else "lost its workers"
            raise SetupError(
                f"The Dask cluster at {address} {lost}, so nothing was loaded. See their logs, "
                "start them again and repeat the command, or leave out --scheduler."
            ) from None


class _NoWorkers(Exception):
    pass


def _result(task: Any, client: Any) -> Shard:
    """Dask itself would wait for ever for a new worker."""
    last_seen = time.monotonic()
    while True:
        try:
            return task.result(timeout=1)
        except TimeoutError:
            try:
                if client.nthreads():
                    last_seen = time.monotonic()
            except (OSError, AttributeError):  # the second once the client has closed itself
                raise CancelledError from None
        if time.monotonic() - last_seen > SECONDS_WITHOUT_WORKERS:
            raise _NoWorkers
