"""A visitor's own file: `uploader` takes it in, and `review` shows how it was read."""

from vrpcore.ui.upload.intake import uploader
from vrpcore.ui.upload.reviewing import review

__all__ = ["review", "uploader"]
