"""Writes the files, or with `check` only says whether any is stale."""
import sys

from references import check, write

if sys.argv[1:] == ["check"]:
    check()
else:
    write()
