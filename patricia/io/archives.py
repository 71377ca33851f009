"""Opening a ZIP archive that a user has given."""

from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, compressor_names  # type: ignore[attr-defined]


def open_archive(data: bytes) -> ZipFile:
    """Python puts no bound on what it unpacks at a time from bzip2 or LZMA, which none of our formats use."""
    archive = ZipFile(BytesIO(data))
    for entry in archive.infolist():
        if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise BadZipFile(f"ZIP: {compressor_names.get(entry.compress_type, entry.compress_type)}")
    return archive
