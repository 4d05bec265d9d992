"""Files that are on the disk, and not only in its cache, by the time they count as stored."""

import os
from pathlib import Path
from typing import Any

from django.core.files.storage import FileSystemStorage


class DurableStorage(FileSystemStorage):
    def save(self, name: str | None, content: Any, max_length: int | None = None) -> str:
        name = super().save(name, content, max_length)
        path = Path(self.path(name))
        with path.open("r+b") as file:  # Windows flushes only what is open for writing.
            os.fsync(file.fileno())
        if os.name == "posix":  # There the file's name, and its new folder's, are flushed apart.
            for folder in path.parents[:2]:
                descriptor = os.open(folder, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)
        return name
