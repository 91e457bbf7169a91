"""What can go wrong. Each message has the cause, and then what to try."""


class KeratoError(RuntimeError):
    """Any failure of Kerato's."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(f"{cause.rstrip('.')}. {remedy}" if remedy else cause)


class InvalidInput(KeratoError, ValueError):
    """A spec, a file or an option is wrong."""


class NumericalFailure(KeratoError):
    """A run went numerically wrong."""


class NoSteadyCell(KeratoError):
    """No cell crawls steadily at these values. The message says what it does instead."""


class NotInstalled(KeratoError):
    """The programs or the library are missing, or of another release."""
