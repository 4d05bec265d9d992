"""Errors that a user can mend. Any other exception is a failure of the product."""


class InputError(Exception):
    """Bad input. The message is one line that names the cause."""


class MethodError(InputError):
    """A method is malformed, or cannot be solved for the given inputs."""
