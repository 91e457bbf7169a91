"""Outlines, masks and ImageJ ROI files for the tests of import and export."""
import io
import struct

import numpy as np
from PIL import Image

ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)


def bean(angles=ANGLES):
    """A lopsided outline in pixels, as complex points."""
    return 100 + 80j + (45 + 12 * np.cos(2 * angles) + 8 * np.sin(3 * angles + 1)) * np.exp(1j * angles)


def bean_mask():
    y, x = np.mgrid[:160, :220]
    offset = x + 0.5 + 1j * (y + 0.5) - (100 + 80j)
    return abs(offset) < abs(bean(np.angle(offset)) - (100 + 80j))


def points_of(pairs):
    return np.array(pairs) @ [1, 1j]


def area(points):
    return abs(np.sum((np.conj(points) * np.roll(points, -1)).imag)) / 2


def cell_area(cell):
    return area(points_of(cell["points"])) - sum(area(points_of(hole)) for hole in cell["holes"])


def distance(points, polygon):
    """From each point to the nearest side."""
    sides, offsets = np.roll(polygon, -1) - polygon, points[:, None] - polygon
    return abs(offsets - np.clip((offsets / sides).real, 0, 1) * sides).min(axis=1)


def saved(pixels, kind="PNG", **options):
    file = io.BytesIO()
    (pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)).save(file, kind, **options)
    return file.getvalue()


def roi(kind, box=(0, 0, 0, 0), points=(), path=(), exact=False, corner=0):
    """`box` is left, top, right and bottom."""
    left, top, right, bottom = box
    head = bytearray(
        struct.pack(">4shBx4hH", b"Iout", 227, kind, top, left, bottom, right, len(points)).ljust(64, b"\0")
    )
    struct.pack_into(">i10xH2xH", head, 36, len(path), 128 if exact else 0, corner)
    coordinates = np.concatenate([np.real(points), np.imag(points)])
    whole = np.round(coordinates - np.repeat([left, top], len(points))).astype(">i2").tobytes()
    return (
        bytes(head)
        + whole
        + (coordinates.astype(">f4").tobytes() if exact else b"")
        + np.array(path, ">f4").tobytes()
    )
