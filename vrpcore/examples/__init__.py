"""The built-in scenarios, each with a saved plan. `python -m vrpcore.examples` remakes those."""

from vrpcore.examples import days
from vrpcore.examples.example import Example

EXAMPLES = {
    example.key: example
    for example in (
        Example("madrid", "Madrid, 60 shops", days.madrid),
        Example("madrid-returns", "Madrid, 150 with returns", days.madrid_returns),
        Example("village", "A village, 7 stops", days.village),
    )
}

__all__ = ["EXAMPLES", "Example"]
