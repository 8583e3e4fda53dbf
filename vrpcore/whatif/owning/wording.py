"""A fleet's size in a manager's words, as plain text for the terminal, the page and the report."""

from collections.abc import Iterator

from vrpcore.messages import Message
from vrpcore.messages.formatting import counted, listed
from vrpcore.model.units import money_text
from vrpcore.whatif.owning.sizing import Sizing


def money(sizing: Sizing, value: float) -> str:
    scenario = next(iter(sizing.choice.days.values()))
    return money_text(scenario, round(value) if abs(value) >= 1000 else round(value, 2))


def sentence(sizing: Sizing) -> str:
    best, costs, kind = sizing.best, sizing.costs, sizing.choice.kind
    hiring = sum(bool(sizing.day(date, best).hired(best)) for date in sizing.plans)
    text = f"Own {best:,} × {kind}" if best else f"Own no {kind}"
    text += f", and hire on {hiring:,} of the" if hiring else ", and hire none on the"
    text += f" {counted(len(sizing.plans), 'day')}. That costs {money(sizing, costs[best])} in all"
    if close := sizing.too_close:
        choices = [f"owning {count:,}" for count in sorted([best, *close])]
        return f"{text}. {Message('too-close', choices=choices)}"
    if others := [count for count in costs if count != best]:
        second = min(others, key=costs.__getitem__)
        text += f", {money(sizing, costs[second] - costs[best])} less than owning {second:,}"
    return f"{text}."


def deciding(sizing: Sizing) -> Iterator[str]:
    """Why not fewer, and why not more."""
    best, counts = sizing.best, sizing.choice.counts
    fewer = max((count for count in counts if count < best), default=None)
    more = min((count for count in counts if count > best), default=None)
    for low, high in ((fewer, best), (best, more)):
        if low is None or high is None:
            continue
        days = sizing.deciding_days(low, high)
        gain = sizing.costs[low] - sizing.costs[high]
        when = f"on {counted(len(days), 'day')} ({listed(days, quote='')})" if days else "on no day"
        yield (
            f"Owning {high:,} instead of {low:,} {'saves' if gain > 0 else 'adds'} "
            f"{money(sizing, abs(gain))}: more than {low:,} would be out {when}."
        )


def cautions(sizing: Sizing) -> Iterator[str]:
    choice, best = sizing.choice, sizing.best
    if len(sizing.plans) < len(choice.days):
        yield f"Only {len(sizing.plans):,} of the {len(choice.days):,} days have been planned."
    if not choice.own:
        yield Message("free-to-own", kind=choice.kind)
    if missed := sum(sizing.day(date, best).missed for date in sizing.plans):
        yield f"Even with hired vehicles, the plans leave out {counted(missed, 'customer')}."
    if best == max(choice.counts) and sizing.deciding_days(best, best) and choice.hire > choice.own:
        yield "That is the largest count that was tried. A larger one may be cheaper still."
    if best == min(choice.counts) > 0:
        yield "That is the smallest count that was tried. A smaller one may be cheaper still."


def noise(sizing: Sizing) -> str:
    if sizing.day_noise is None or sizing.noise is None:
        return "The noise of the search has not been measured."
    seeds = sizing.day_noise.seeds
    solves = f"of {seeds} fresh solves of the busiest day, the best {seeds - 1}"
    if not round(sizing.noise, 2):
        return f"Noise: none seen; {solves} agreed."
    apart, in_all = money(sizing, sizing.day_noise.objective), money(sizing, sizing.noise)
    return f"Noise: about {in_all} over all days; {solves} ended up to {apart} apart."


def count_rows(sizing: Sizing) -> list[dict[str, str]]:
    rows, choice = [], sizing.choice
    for count, cost in sorted(sizing.costs.items()):
        days = [sizing.day(date, count) for date in sizing.plans]
        hired = sum(day.hired(count) for day in days)
        rows.append(
            {
                "Owned": f"{count:,}",
                "Idle days": f"{sum(max(count - day.used, 0) for day in days):,}",
                "Hired days": f"{hired:,}",
                "Owning": money(sizing, choice.own * count * len(days)),
                "Hiring": money(sizing, choice.hire * hired),
                "Driving": money(sizing, sum(day.score.cost for day in days)),
                "Total": money(sizing, cost),
                "Above the best": money(sizing, max(cost - sizing.costs[sizing.best], 0)),
            }
        )
    return rows


def day_rows(sizing: Sizing, count: int) -> list[dict[str, str]]:
    return [
        {
            "Date": str(date),
            "Customers": f"{len(sizing.choice.days[date].customers):,}",
            "In use": f"{day.used:,}",
            "Hired": f"{day.hired(count):,}",
            "Idle": f"{max(count - day.used, 0):,}",
            "Cost": money(sizing, sizing.day_cost(date, count)),
        }
        for date in sizing.plans
        for day in [sizing.day(date, count)]
    ]
