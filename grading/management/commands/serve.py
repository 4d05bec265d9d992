import socket
from typing import Any

from django.core.management import call_command
from django.core.management.base import CommandParser
from django.core.wsgi import get_wsgi_application
from django.db import connection
from waitress.server import create_server

from assignments import accounts
from assignments.management.base import ShyfrCommand
from calc.errors import InputError
from grading.worker import start_background_work

HOST = "127.0.0.1"
USUAL_PORTS = range(8000, 8020)


class Command(ShyfrCommand):
    help = "Run the web application on this computer."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--port", type=int, metavar="N", help="by default, the first free one from 8000"
        )

    def handle(self, **options: Any) -> None:
        listener = _listen(options["port"])
        call_command("migrate", verbosity=0)
        user = accounts.account()
        password = "unchanged; for a new one run “python3 run.py password” or “shyfr password”"
        if not user.has_usable_password():
            password = accounts.new_password(user)
        server = create_server(get_wsgi_application(), sockets=[listener], threads=8)
        start_background_work()
        connection.close()  # This thread only listens from here on.
        self.stdout.write(f"Shyfr is running at http://{HOST}:{listener.getsockname()[1]}/")
        self.stdout.write(f"Login:    {user.username}\nPassword: {password}\nStop it with Ctrl+C.")
        self.stdout.flush()
        server.run()


def _listen(port: int | None) -> socket.socket:
    reason = ""
    for candidate in USUAL_PORTS if port is None else [port]:
        try:
            return socket.create_server((HOST, candidate))
        except (OSError, OverflowError) as error:
            reason = f"cannot listen on port {candidate}: {error}"
    raise InputError(reason)
