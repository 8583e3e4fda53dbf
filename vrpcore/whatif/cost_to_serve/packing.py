"""A cost to serve as JSON, for links. Only routes and noise are kept."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

from pydantic import BaseModel

from vrpcore.io.links.content import NumberedRoute, named_routes, numbered_routes
from vrpcore.model import Plan, Scenario
from vrpcore.whatif.cost_to_serve.answer import CostToServe
from vrpcore.whatif.study import Noise


class _Packed(BaseModel, allow_inf_nan=False):
    by: str | None
    plan: list[NumberedRoute]
    plans: list[list[NumberedRoute]]
    noise: Noise | None


def pack(answer: CostToServe) -> dict[str, Any]:
    return {
        "by": answer.by,
        "plan": numbered_routes(answer.scenario, answer.plan),
        "plans": [numbered_routes(answer.scenario, plan) for plan in answer.plans.values()],
        "noise": answer.measured and asdict(answer.measured),
    }


def unpack(scenario: Scenario, data: Mapping[str, Any]) -> CostToServe:
    """Raises `ValueError`, `LookupError` or `InputError` for data that does not fit."""
    packed = _Packed.model_validate(data)
    answer = CostToServe.checked(
        scenario, Plan(routes=named_routes(scenario, packed.plan)), packed.by
    )
    if not packed.plans or not answer.can_solve:
        return answer
    plans = (Plan(routes=named_routes(scenario, routes)) for routes in packed.plans)
    return replace(
        answer, plans=dict(zip(answer.scenarios, plans, strict=True)), measured=packed.noise
    )
