"""./run docs: remakes the generated pages and their pictures."""
import sys
from typing import Callable

import errors
import experiments
import field_tracks
import gallery
import movie
import paper_page

PAGES: dict[str, Callable[[], None]] = {
    "paper": paper_page.write,
    "gallery": gallery.write,
    "errors": errors.write,
    "experiments": experiments.write,
    "movie": movie.write,
    "tracks": field_tracks.write,
    "directedness": field_tracks.draw,
}

chosen = sys.argv[1:] or list(PAGES)
if not set(chosen) <= set(PAGES):
    sys.exit(f"The pages are {', '.join(PAGES)}.")
for page in chosen:
    PAGES[page]()
