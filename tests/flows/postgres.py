"""A PostgreSQL server of the tests' own, on loopback."""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.flows.servers import Processes, free_port


def programs():
    """Debian keeps them off the PATH."""
    found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))]
    return next((Path(path).resolve().parent for path in found if path), None)


@contextmanager
def running():
    """Gives its URL, to which a database's name is to be added."""
    # PostgreSQL refuses to run as root.
    user = {"user": "postgres"} if hasattr(os, "geteuid") and os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, "postgres")
        data, port = Path(folder) / "data", free_port()

        def run(program, *words):
            command = [programs() / program, "-D", data, *words]
            subprocess.run(command, check=True, cwd=folder, stdout=subprocess.DEVNULL, **user)

        run("initdb", "-U", "shyfr", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        options = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories="
        run("pg_ctl", "-w", "-l", Path(folder) / "log", "-o", options, "start")
        try:
            yield f"postgres://shyfr@127.0.0.1:{port}/"
        finally:
            run("pg_ctl", "-m", "immediate", "stop")


if __name__ == "__main__":  # Runs pytest with these arguments on PostgreSQL and Redis.
    with running() as url, tempfile.TemporaryDirectory() as scratch:
        servers = Processes(Path(scratch))
        try:
            servers.redis("redis-server")
            env = os.environ | {
                "SHYFR_TEST_DATABASE_URL": url + "postgres",
                "SHYFR_TEST_REDIS_URL": servers.env["REDIS_URL"],
            }
            sys.exit(subprocess.call([sys.executable, "-m", "pytest", *sys.argv[1:]], env=env))
        finally:
            servers.stop()
