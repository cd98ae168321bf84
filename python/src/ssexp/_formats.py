"""The formats of the buffer protocol, and the types of element that they stand for."""

import sys

from ._enums import ElementType
from ._native import LONG_DOUBLE_DIGITS

# The format and the size of each type that has one.
FORMATS: dict[int, tuple[str, int]] = {
    ElementType.BOOL: ("?", 1),
    ElementType.CHAR: ("w", 4),
    ElementType.FIXZ8B: ("b", 1),
    ElementType.FIXZ16B: ("h", 2),
    ElementType.FIXZ32B: ("i", 4),
    ElementType.FIXZ64B: ("q", 8),
    ElementType.FIXN8B: ("B", 1),
    ElementType.FIXN16B: ("H", 2),
    ElementType.FIXN32B: ("I", 4),
    ElementType.FIXN64B: ("Q", 8),
    ElementType.FLOR16B: ("e", 2),
    ElementType.FLOR32B: ("f", 4),
    ElementType.FLOR64B: ("d", 8),
    ElementType.FLOC32B: ("Zf", 8),
    ElementType.FLOC64B: ("Zd", 16),
}
if LONG_DOUBLE_DIGITS == 113:
    FORMATS |= {ElementType.FLOR128B: ("g", 16), ElementType.FLOC128B: ("Zg", 32)}

_ELEMENTS = {layout: ElementType(element) for element, layout in FORMATS.items()}

# Other spellings, each with the formats that it may stand for. The size says which.
_SYNONYMS = {
    **dict.fromkeys(["l", "n"], ("i", "q")),
    **dict.fromkeys(["L", "N"], ("I", "Q")),
    **dict.fromkeys(["c", "1s"], ("B",)),
    **dict.fromkeys(["u", "1w"], ("w",)),
    "F": ("Zf",),
    "D": ("Zd",),
    "g": ("d",),
    "Zg": ("Zd",),
}

_FOREIGN_ORDERS = ("<",) if sys.byteorder == "big" else (">", "!")


def packed(view: memoryview) -> tuple[ElementType, bytes] | None:
    """The type of the elements, and their bytes as an `Array` has them; or None if there is none."""
    code = view.format.lstrip("@=<>!^")
    part = view.itemsize // 2 if code[:1] in ("Z", "F", "D") else view.itemsize
    if code in ("g", "Zg") and LONG_DOUBLE_DIGITS == 64 and part >= 10:
        element = ElementType.FLOR128B if code == "g" else ElementType.FLOC128B
        return element, _widened(_in_native_order(view, part), part)
    for spelling in code, *_SYNONYMS.get(code, ()):
        if (spelling, view.itemsize) in _ELEMENTS:
            return _ELEMENTS[spelling, view.itemsize], _in_native_order(view, part)
    return None


def _in_native_order(view: memoryview, size: int) -> bytes:
    """The bytes in row-major order. Each number in them has `size`."""
    data = view.tobytes()
    if not view.format.startswith(_FOREIGN_ORDERS):
        return data
    swapped = bytearray(len(data))
    for index in range(size):
        swapped[index::size] = data[size - 1 - index :: size]
    return bytes(swapped)


def _widened(data: bytes, size: int) -> bytes:
    """The x87's 80-bit floats as binary128, which has the same exponents and no bit for the units."""
    wide = bytearray()
    for start in range(0, len(data), size):
        sign_and_exponent, significand = divmod(
            int.from_bytes(data[start : start + 10], "little"), 2**64
        )
        wide += (sign_and_exponent << 112 | significand % 2**63 << 49).to_bytes(16, "little")
    return bytes(wide)
