"""The words and tables of "Which depots?", which the page and the report share."""

from vrpcore.display.report.section import Curve, Section
from vrpcore.display.verdicts import noise_text
from vrpcore.messages import Message
from vrpcore.messages.formatting import counted, listed
from vrpcore.model import TOLERANCE, Depot
from vrpcore.model.units import money_text, money_unit, titled
from vrpcore.ui.answers.topic import Topic
from vrpcore.whatif.depots.choice import DepotChoice, Option
from vrpcore.whatif.depots.packing import pack, unpack
from vrpcore.whatif.runs import Run

BY_COUNT, BY_SITE = "The best choice of each size", "The rent at which the answer changes"


def names(option: Option) -> str:
    return listed(option.depots, quote="") or "no depot"


def too_close(choice: DepotChoice) -> str:
    if not choice.too_close:
        return ""
    sets = [" + ".join(option.depots) or "no depot" for option in (choice.best, *choice.too_close)]
    return Message("too-close", choices=sets)


def common_rent(choice: DepotChoice) -> str:
    changes = ("more", choice.rent_rise), ("less", choice.rent_fall)
    return " ".join(
        f"If every depot cost {money(choice, change.rent)} {way}, "
        f"{counted(len(change.instead.depots), 'depot')} would be best."
        for way, change in changes
        if change
    )


def noise(choice: DepotChoice) -> str:
    if choice.noise is None:
        return "The noise has not been measured, so a small difference may be chance."
    rents = " The rents at which the answer changes are no more exact than that."
    return noise_text(choice.noise, choice.scenario) + rents * (choice.noise.objective > TOLERANCE)


def count_rows(choice: DepotChoice) -> list[dict[str, str]]:
    best, rows = choice.best, []
    for count, option in choice.by_count.items():
        above = "best" if option is best else f"+{money(choice, option.cost - best.cost)}"
        if option.missed_priority > best.missed_priority:
            above = f"{option.missed:,} not served"
        rows.append(
            {
                "Depots": str(count),
                "Which": names(option),
                "Rent": money(choice, option.rent),
                "Routes": money(choice, option.cost - option.rent),
                "Cost": money(choice, option.cost),
                "Against the best": above + " (too close to call)" * (option in choice.too_close),
            }
        )
    return rows


def site_rows(choice: DepotChoice) -> list[dict[str, str]]:
    homes, break_even = {kind.depot for kind in choice.scenario.vehicles}, choice.break_even

    def row(depot: Depot) -> dict[str, str]:
        is_open, change, instead = depot.id in choice.best.depots, break_even.get(depot.id), ""
        if depot.id not in homes:
            when = "It has no vehicles"
        elif change is None:
            when = f"No plan found {'does without' if is_open else 'uses'} it"
        elif change.rent < 0:
            when = "Not even rent-free"
        else:
            when = f"{'Close above' if is_open else 'Open below'} {money(choice, change.rent)}"
            instead = names(change.instead)
        return {
            "Site": depot.id,
            "Answer": "Open" if is_open else "Closed",
            "Rent": money(choice, depot.fixed_cost),
            "Changes at": when,
            "Then open": instead,
        }

    return sorted(map(row, choice.scenario.depots), key=lambda each: each["Answer"] != "Open")


def comparable(choice: DepotChoice) -> dict[str, Option]:
    """By their number of depots. One that serves fewer would only look cheap."""
    most = choice.best.missed_priority
    return {str(n): o for n, o in choice.by_count.items() if o.missed_priority <= most}


def money(choice: DepotChoice, value: float) -> str:
    return money_text(choice.scenario, round(value, 2))


def _section(choice: DepotChoice) -> Section:
    costs = {count: option.cost for count, option in comparable(choice).items()}
    title, best = titled("Cost", money_unit(choice.scenario)), choice.best
    return Section(
        "Which depots?",
        choice.sentence,
        notes=list(filter(None, (too_close(choice), common_rent(choice), noise(choice)))),
        charts=[Curve("Depots", title, costs, str(len(best.depots)))],
        tables={BY_COUNT: count_rows(choice), BY_SITE: site_rows(choice)},
        runs={f"From {names(best)}": Run(choice.scenario, best.plan)},
    )


SITES = Topic("sites", pack, unpack, _section, "depots")
