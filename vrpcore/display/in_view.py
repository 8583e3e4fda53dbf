"""Which of the further rules have their columns and settings on the page."""

from dataclasses import dataclass, replace
from typing import Self

from vrpcore.model import Scenario
from vrpcore.whatif.rules import FURTHER_RULES, is_set


@dataclass(frozen=True)
class InView:
    rules: tuple[str, ...] = ()
    measures: tuple[str, ...] = ()
    """The names of further measures of load, which need have no figures yet."""

    def with_those_of(self, scenario: Scenario) -> Self:
        """Whatever has a value is in view, so that no rule acts unseen.

        Units show in the labels themselves, and a plain list has them from a header such as "kg".
        """
        unseen = (rule for rule in FURTHER_RULES if rule not in (*self.rules, "units"))
        more = (rule for rule in unseen if is_set(scenario, rule))
        measures = dict.fromkeys((*self.measures, *scenario.measures))
        return replace(self, rules=(*self.rules, *more), measures=tuple(measures))

    def without(self, rule: str) -> Self:
        rules = tuple(other for other in self.rules if other != rule)
        return replace(self, rules=rules, measures=self.measures if "measures" in rules else ())
