"""Opens an export in the program that it is for, and prints as JSON what that program makes of it.

Usage: read_export.py lensfun|opencv|psf FILE[,FILE]... [WIDTH HEIGHT [X Y]...]
"""

import ctypes
import importlib
import json
import sys
from ctypes import POINTER, c_char_p, c_float, c_int, c_void_p

Point = tuple[float, float]

FLOAT_PIXELS = 3
RECTILINEAR = 1
TCA, VIGNETTING, DISTORTION = 1, 2, 8
ONE_INTENSITY = 3


def lensfun(file: str, width: int, height: int, points: list[Point]) -> object:
    """For the lens 'a & b' at 35 mm and f/4, on a sensor of crop factor 1.5."""
    library = ctypes.CDLL("liblensfun.so.1")
    library.lf_db_new.restype = library.lf_modifier_new.restype = c_void_p
    library.lf_db_find_lenses_hd.restype = POINTER(c_void_p)
    database = c_void_p(library.lf_db_new())
    if library.lf_db_load_file(database, c_char_p(file.encode())):
        raise SystemExit("Lensfun refuses the file")
    lens = c_void_p(library.lf_db_find_lenses_hd(database, None, None, b"a & b", 0)[0])

    def modifier(flags: int) -> c_void_p:
        made = c_void_p(library.lf_modifier_new(lens, c_float(1.5), width, height))
        shot = [c_float(value) for value in (35, 4, 10, 1)]
        if library.lf_modifier_initialize(made, lens, FLOAT_PIXELS, *shot, RECTILINEAR, flags, c_int(0)) != flags:
            raise SystemExit(f"Lensfun finds no correction {flags}")
        return made

    def at(x: float, y: float) -> dict[str, object]:
        source, channels, gain = (c_float * 2)(), (c_float * 6)(), (c_float * 1)(1)
        place = (c_float(x), c_float(y), 1, 1)
        library.lf_modifier_apply_geometry_distortion(modifier(DISTORTION), *place, source)
        library.lf_modifier_apply_subpixel_distortion(modifier(TCA), *place, channels)
        library.lf_modifier_apply_color_modification(modifier(VIGNETTING), gain, *place, ONE_INTENSITY, 0)
        return {"source": list(source), "channels": list(channels), "gain": gain[0]}

    return [at(x, y) for x, y in points]


def opencv(file: str, width: int, height: int, points: list[Point]) -> object:
    cv2 = importlib.import_module("cv2")
    stored = cv2.FileStorage(file, cv2.FILE_STORAGE_READ)
    matrix, coefficients = (stored.getNode(name).mat() for name in ("camera_matrix", "distortion_coefficients"))
    xs, ys = cv2.initUndistortRectifyMap(matrix, coefficients, None, matrix, (width, height), cv2.CV_32FC1)
    return {
        "width": stored.getNode("image_width").real(),
        "focal": matrix[0, 0],
        "sources": [[float(axis[int(y), int(x)]) for axis in (xs, ys)] for x, y in points],
    }


def psf(file: str) -> object:
    with importlib.import_module("tifffile").TiffFile(file) as tiff:
        stack = tiff.asarray()
        return {"places": tiff.shaped_metadata[0], "shape": stack.shape, "topRightBlue": stack[0, -1, 2].tolist()}


def main(kind: str, file: str, *numbers: str) -> object:
    if kind == "psf":
        return psf(file)
    width, height, *rest = map(int, numbers)
    points: list[Point] = list(zip(rest[::2], rest[1::2], strict=True))
    if kind == "lensfun":
        return lensfun(file, width, height, points)
    return [opencv(each, width, height, points) for each in file.split(",")]


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
