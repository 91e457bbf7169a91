"""The release of Kerato that this package belongs to."""
__version__ = "0.2.0"


def is_same_release(version: str) -> bool:
    return version.split(".")[:2] == __version__.split(".")[:2]
