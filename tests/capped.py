"""Running a function in a process of its own, under caps on memory and processor time."""

import importlib
import json
import os
import subprocess
import sys
from pathlib import Path

from django.conf import settings

MEGABYTES = 512


def capped(function, *arguments, seconds=60):
    """What the function returns, or the text of its refusal. Both ways go through JSON."""
    call = json.dumps([seconds, function.__module__, function.__name__, *arguments], default=str)
    done = subprocess.run(
        [sys.executable, "-m", __name__, call],
        cwd=Path(__file__).parent.parent,
        # Each of numpy's threads would reserve memory, and that counts against the cap.
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        timeout=20 * seconds,
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    return json.loads(done.stdout)


def _main(seconds, module, name, *arguments):
    from calc.errors import InputError

    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        if sys.platform == "linux":  # macOS does not enforce it.
            resource.setrlimit(resource.RLIMIT_AS, (MEGABYTES * 2**20,) * 2)
    settings.configure(USE_I18N=False)
    try:
        result = getattr(importlib.import_module(module), name)(*arguments)
    except InputError as error:
        result = str(error)
    print(json.dumps(result))


if __name__ == "__main__":
    _main(*json.loads(sys.argv[1]))
