"""Files in and out: scenarios, plans, customer lists and benchmark formats."""

from vrpcore.io.documents import read_plan
from vrpcore.io.files import read, read_bytes
from vrpcore.io.reading import Reading, ReadOptions
from vrpcore.io.template import customer_template

__all__ = ["ReadOptions", "Reading", "customer_template", "read", "read_bytes", "read_plan"]
