"""Pictures come out of a project file, and so may be anything."""

import io
import warnings

from noise_desk.core.records import Blob


def picture_size(image: Blob) -> tuple[int, int] | None:
    """In pixels; None where it is no whole PNG or JPEG."""
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="error"),
            Image.open(io.BytesIO(image.content), formats=("PNG", "JPEG")) as opened,
        ):
            opened.load()
            return opened.size
    except (OSError, ValueError, SyntaxError, Warning, Image.DecompressionBombError):
        return None
