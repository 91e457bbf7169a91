"""Two pictures can look the same and name other options in their metadata."""
import io

from PIL import Image


def looks(png):
    picture = Image.open(io.BytesIO(png))
    return picture.size, picture.tobytes()
