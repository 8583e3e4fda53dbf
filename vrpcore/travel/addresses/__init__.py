"""From addresses to coordinates.

`extract`, `localities` and `indexing` build a map's `index`. `parsing` takes an address apart, and
`matching` decides where it is. `finder` adds the planner's `corrections` and a `nominatim` server.
"""

from vrpcore.travel.addresses.corrections import Corrections
from vrpcore.travel.addresses.finder import Finder
from vrpcore.travel.addresses.index import AddressIndex, open_index
from vrpcore.travel.addresses.match import Candidate, Match
from vrpcore.travel.addresses.nominatim import Nominatim

__all__ = ["AddressIndex", "Candidate", "Corrections", "Finder", "Match", "Nominatim", "open_index"]
