"""What is written in the place of an object that is no datum. native/kinds.c does plain dicts."""

from collections.abc import Callable
from typing import Any

from ._data import Array
from ._enums import ElementType
from ._formats import packed


def stand_in(none: object, default: Callable[[Any], object] | None, original: Any) -> object:
    """Another object, which may need a stand-in too."""
    if original is None:
        return none
    if isinstance(original, dict):
        return dict(original.items())
    if (made := _from_buffer(original)) is not None:
        return made
    if default is None:
        raise TypeError(f"a {type(original).__name__} has no written form in Scheme")
    return default(original)


def _from_buffer(original: Any) -> object:
    try:
        view = memoryview(original)
    except (TypeError, ValueError, BufferError):
        return None
    with view:
        shape = view.shape or ()
        # NumPy offers the bytes of a date as if they were a row of numbers.
        if getattr(original, "ndim", view.ndim) != view.ndim:
            return None
        if view.format == "O" and hasattr(original, "flat"):
            return Array(ElementType.ANY, shape, list(original.flat))
        if (found := packed(view)) is None:
            return None
        # A scalar of NumPy's, unlike an array of rank 0, has no length.
        is_scalar = not shape and not hasattr(original, "__len__") and hasattr(original, "item")
        # A long double's item is itself.
        if is_scalar and not isinstance(number := original.item(), type(original)):
            return number
        return Array(found[0], shape, found[1])
