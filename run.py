#!/usr/bin/env python3
"""Sets Shyfr up and runs it. Needs only Python 3.11 or newer.

python3 run.py           install, load the demo on the first start, and serve
python3 run.py test      install what is missing and run the tests
python3 run.py setup     only install
python3 run.py COMMAND   any command of shyfr, such as: solve axle --code 17
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# By package manager: the command that installs Pango.
PANGO = {
    "apt-get": "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "dnf install -y pango",
    "pacman": "pacman -S --noconfirm pango",
    "zypper": "zypper install -y pango",
    "apk": "apk add pango",
    "brew": "brew install pango",
}
PANGO_ON_WINDOWS = (
    "winget install -e --id MSYS2.MSYS2; "
    'C:\\msys64\\usr\\bin\\bash.exe -lc "pacman -S --noconfirm mingw-w64-x86_64-pango"'
)


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else None
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, check=False
        )
    except OSError:
        return False
    return done.returncode == 0


def make_environment() -> None:
    if succeeds(PYTHON, "-m", "pip", "--version", quiet=True):
        return
    print("Making the environment in .venv ...", file=sys.stderr, flush=True)
    create = (sys.executable, "-m", "venv", "--clear", VENV)
    if succeeds(*create, quiet=True):
        return
    # Debian and Ubuntu ship Python without the part that puts pip into an environment.
    command = "apt-get install -y python3-venv"
    if not (install_system_package(command) and succeeds(*create)):
        sys.exit(f"Python cannot make an environment. On Debian or Ubuntu run: sudo {command}")


def install(requirements: str) -> None:
    """Install a requirements file, unless it is unchanged since it was last installed."""
    content = b"".join((ROOT / name).read_bytes() for name in (requirements, "pyproject.toml"))
    digest = hashlib.sha256(content + bytes(ROOT)).hexdigest()
    stamp = VENV / f"{requirements}.installed"
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing {requirements} ...", file=sys.stderr, flush=True)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if not succeeds(*pip, "-r", ROOT / requirements, "-e", ROOT):
        sys.exit("Installing failed; pip's message is above. Check the connection and run again.")
    stamp.write_text(digest)


def install_system_package(command: str) -> bool:
    """Run a package manager, if that needs no password."""
    words = command.split()
    if os.name == "nt" or not shutil.which(words[0]):
        return False
    prefix = [] if words[0] == "brew" or os.geteuid() == 0 else ["sudo", "-n"]
    if prefix and not succeeds(*prefix, "true", quiet=True):
        return False
    print("Running:", *prefix, command, flush=True)
    if words[0] == "apt-get":
        succeeds(*prefix, "apt-get", "update", quiet=True)
    return succeeds(*prefix, *words)


def has_pango() -> bool:
    return succeeds(PYTHON, "-c", "import weasyprint", quiet=True)


def ensure_pango() -> None:
    """PDFs need Pango, which pip cannot bring. Without it Shyfr still runs."""
    if sys.platform == "darwin":  # Homebrew's libraries are not on the loader's usual path.
        os.environ.setdefault(
            "DYLD_FALLBACK_LIBRARY_PATH", "/opt/homebrew/lib:/usr/local/lib:/usr/lib"
        )
    if has_pango():
        return
    usual = "brew" if sys.platform == "darwin" else "apt-get"
    command = PANGO[next(filter(shutil.which, PANGO), usual)]
    if install_system_package(command) and has_pango():
        return
    if os.name == "nt":
        command = f"(in PowerShell) {PANGO_ON_WINDOWS}"
    elif not command.startswith("brew"):
        command = f"sudo {command}"
    print(
        "Pango is missing, so sheets will be pages to print from the browser. For PDFs run:\n"
        f"  {command}",
        file=sys.stderr,
        flush=True,
    )


def hand_over(*arguments: str | Path, cwd: Path | None = None) -> int:
    """Run the environment's Python, and pass a request to stop on to it."""
    with subprocess.Popen([PYTHON, *arguments], cwd=cwd) as child:
        signal.signal(signal.SIGTERM, lambda *_: child.terminate())
        # Ctrl+C reaches the child by itself. Not SIG_IGN, which the next child would inherit.
        signal.signal(signal.SIGINT, lambda *_: None)
        return child.wait()


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Shyfr needs Python 3.11 or newer.")
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    make_environment()
    install("requirements.txt")
    ensure_pango()
    if command == "setup":
        if "--dev" in arguments:
            install("requirements-dev.txt")
        return 0
    if command == "test":
        install("requirements-dev.txt")
        return hand_over("-m", "pytest", *arguments[1:], cwd=ROOT)
    manage = ROOT / "manage.py"
    if not command or command.startswith("-"):
        return hand_over(manage, "demo") or hand_over(manage, "serve", *arguments)
    return hand_over(manage, *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
