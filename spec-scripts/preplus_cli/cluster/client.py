"""The connection to a scheduler."""

import pickle
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from .. import compiler
from ..bench import toolchain
from ..errors import UserError
from ..progress import Progress
from . import runner
from .inputs import Inputs, pack
from .job import Job, Reply, Site

T = TypeVar("T")

_PACKAGE = Path(__file__).resolve().parents[1]
_CONNECT_SECONDS = 10


def _bundle(inputs: Inputs) -> bytes:
    trees = (_PACKAGE, _PACKAGE.parent / "ia64-simulator")
    code = (path for tree in trees for path in tree.rglob("*") if "__pycache__" not in path.parts)
    return pickle.dumps(pack(code, _PACKAGE.parent, runner.CODE) | inputs.files())


def _connect(address: str) -> Any:
    try:
        import cloudpickle
        import distributed
    except ImportError as error:
        raise UserError("--scheduler needs Dask: apt-get install python3-distributed") from error
    cloudpickle.register_pickle_by_value(runner)
    try:
        # A client that is left to find these faults hangs as it closes.
        distributed.comm.get_address_host_port(address)
        if address.startswith(("tls:", "wss:")) and not distributed.Security().tls_ca_file:
            raise ValueError("set distributed.comm.tls in Dask's configuration")
        return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UserError(f"--scheduler {address}: {error}") from error


def _reply(future: Any) -> Reply[Any]:
    try:
        data, messages = future.result()
    except Exception as error:  # Dask's own, or whatever the worker raised.
        raise UserError(f"the cluster lost a job: {type(error).__name__}: {error}") from error
    if not data:
        raise UserError("\n  ".join(["a job broke on its worker:", *messages.splitlines()[-10:]]))
    reply: Reply[Any] = pickle.loads(data)
    if reply.error:
        raise UserError(reply.error)
    return reply


def spread(address: str, works: Sequence[Callable[[Site], T]], inputs: Inputs, out: Path,
           progress: Progress) -> Iterator[tuple[int, T]]:
    """Yield the index and the result of each of `works`, as they finish. Their files go to `out`.

    If a worker stops, the scheduler starts its jobs again on another.
    """
    version = toolchain.version()
    with _connect(address) as client, warnings.catch_warnings():
        from distributed import as_completed
        # As a task and not scattered, the bundle outlives the workers that hold it.
        warnings.filterwarnings("ignore", "Large object|Sending large graph")
        bundle = client.submit(bytes, _bundle(inputs))
        futures = {client.submit(runner.run, bundle, pickle.dumps(
            Job(work, inputs, compiler.default_driver(), version)), pure=False): index
            for index, work in enumerate(works)}
        workers = len(client.nthreads())
        progress.say(f"Jobs: {len(works)}; workers: {workers}" if workers
                     else f"Waiting for a worker to join {address}")
        for future in as_completed(futures, loop=client.loop):
            reply = _reply(future)
            runner.unpack(reply.files, out)
            assert reply.value is not None
            yield futures.pop(future), reply.value
