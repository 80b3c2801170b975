"""The picture of a floor plan, from PNG, JPEG or a page of a PDF."""

import contextlib
import io
import warnings
from pathlib import Path

from PIL import Image, ImageOps

from noise_desk.core.records import Blob
from noise_desk.readers.sheets import source
from noise_desk.wording.refusal import Refusal

PLAN_SUFFIXES = (".png", ".jpg", ".jpeg", ".pdf")
LARGEST_PLAN_MB = 100
MOST_PIXELS = 150_000_000
_LONGEST_SIDE = 3000


def read_plan(path: Path) -> bytes:
    return source.read_bytes(path, LARGEST_PLAN_MB)


def pages_in(content: bytes) -> int:
    import pypdfium2

    if not content.startswith(b"%PDF-"):
        return 1
    try:
        with contextlib.closing(pypdfium2.PdfDocument(content)) as pdf:
            return len(pdf)
    except pypdfium2.PdfiumError as error:
        raise Refusal("The PDF is damaged or protected by a password.") from error


def plan_picture(content: bytes, page: int = 1) -> tuple[Blob, float]:
    """And its height over its width."""
    image = _rendered(content, page) if content.startswith(b"%PDF-") else _decoded(content)
    buffer = io.BytesIO()
    image.save(buffer, "JPEG" if content.startswith(b"\xff\xd8") else "PNG", quality=88)
    return Blob(buffer.getvalue()), image.height / image.width


def _rendered(content: bytes, number: int) -> Image.Image:
    import pypdfium2

    try:
        with contextlib.closing(pypdfium2.PdfDocument(content)) as pdf:
            page = pdf[number - 1]
            image: Image.Image = page.render(_LONGEST_SIDE / max(page.get_size())).to_pil().convert("RGB")
            return image
    except (pypdfium2.PdfiumError, ValueError, ZeroDivisionError) as error:
        raise Refusal("The PDF is damaged or protected by a password.") from error


def _decoded(content: bytes) -> Image.Image:
    too_large = Refusal("The picture has over {limit} million pixels. Save it smaller.", limit=MOST_PIXELS // 10**6)
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as opened,
        ):
            if opened.width * opened.height > MOST_PIXELS:
                raise too_large
            opened.draft(None, (_LONGEST_SIDE, _LONGEST_SIDE))
            image = ImageOps.exif_transpose(opened)
            if image.mode.startswith("I"):  # 16 bits of grey, which converting would clip
                image = image.point(lambda value: value / 256)
            image = image.convert("RGBA" if image.has_transparency_data else "L" if image.mode in ("1", "L") else "RGB")
            image.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
            paper = Image.new("RGBA", image.size, "white")
            return Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError) as error:
        raise Refusal("This is no whole PNG, JPEG or PDF file.") from error
