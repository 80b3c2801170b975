"""PDF/A-3b (ISO 19005-3): an output intent, XMP metadata, and the project as an associated file."""

import datetime
import io

import pikepdf
from pikepdf.models.metadata import encode_pdf_date
from PIL import ImageCms

from noise_desk.project.file import PDF_ATTACHMENT
from noise_desk.version import VERSION


def archived(content: bytes, properties: dict[str, str], language_code: str, project_file: bytes | None) -> bytes:
    """`properties` are the title, the creator and the description."""
    buffer = io.BytesIO()
    with pikepdf.open(io.BytesIO(content)) as pdf:
        profile = pdf.make_stream(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes(), N=3)
        intent = pikepdf.Dictionary(
            Type=pikepdf.Name.OutputIntent,
            S=pikepdf.Name.GTS_PDFA1,
            OutputConditionIdentifier="sRGB",
            DestOutputProfile=profile,
        )
        pdf.Root.OutputIntents, pdf.Root.Lang = [intent], language_code
        pdf.Root.ViewerPreferences = pikepdf.Dictionary(DisplayDocTitle=True)
        del pdf.docinfo
        now = datetime.datetime.now().astimezone().replace(microsecond=0)
        with pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
            for name, text in properties.items():
                if line := "".join(filter(str.isprintable, " ".join(text.split())))[:500]:
                    metadata[f"dc:{name}"] = [line] if name == "creator" else line
            metadata["dc:language"] = {language_code}
            metadata["pdfaid:part"], metadata["pdfaid:conformance"] = "3", "B"
            metadata["xmp:CreatorTool"], metadata["xmp:CreateDate"] = f"Noise Desk {VERSION}", now.isoformat()
        if project_file:
            attached = pikepdf.AttachedFileSpec(
                pdf,
                project_file,
                description="Noise Desk",
                filename=PDF_ATTACHMENT,
                mime_type="application/zip",
                creation_date=encode_pdf_date(now),
                mod_date=encode_pdf_date(now),
                relationship=pikepdf.Name.Source,
            )
            pdf.attachments[PDF_ATTACHMENT] = attached
            pdf.Root.AF = [attached.obj]
        pdf.save(buffer, min_version="1.7")
    return buffer.getvalue()
