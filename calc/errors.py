"""Errors that a user can mend. Any other exception is a failure of the product."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(Exception):
    """Bad input. The message is one line that names the cause."""


class MethodError(InputError):
    """A method is malformed, or cannot be solved for the given inputs."""


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name the place in a method where any fault found inside lies."""
    try:
        yield
    except InputError as error:
        raise MethodError(f"{place}: {error}") from error
