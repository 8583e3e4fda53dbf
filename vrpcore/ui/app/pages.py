"""The table of pages: the navigation, the headings and the Start page all read it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    key: str
    """Names the script in pages/ and is the page's address in links: never change it."""
    title: str
    icon: str
    question: str
    answer: str = ""
    """What the page gives, for its card on Start."""

    @property
    def script(self) -> str:
        return f"pages/{self.key}.py"

    @property
    def symbol(self) -> str:
        return f":material/{self.icon}:"


PAGES = {
    page.key: page
    for page in (
        Page("start", "Start", "home", "What does Route Lab do?"),
        Page(
            "plan",
            "Plan",
            "route",
            "Which vehicle should visit whom, and when?",
            "Routes and schedules under all your rules at once.",
        ),
        Page(
            "compare",
            "Compare",
            "compare_arrows",
            "What if we had one more van, or more orders?",
            "Both plans side by side, and whether the difference is real.",
        ),
        Page(
            "completion",
            "Earliest finish",
            "timer",
            "How early can the last customer be served, and what does that cost?",
            "The last visit against the cost, with a proof for small days.",
        ),
        Page(
            "pickup",
            "Pick-ups",
            "swap_vert",
            "What does it cost to collect returns on the delivery round?",
            "Mixed rounds, separate visits and the time for rearranging the load.",
        ),
        Page(
            "fleet",
            "Fleet mix",
            "local_shipping",
            "Which vehicles should we use or buy, and how far from the best is that?",
            "A mix of large and small, with a cost that no plan can beat.",
        ),
        Page(
            "depots",
            "Depots",
            "warehouse",
            "Which depots should be open, and whom should each serve?",
            "Each depot's territory, and what closing one would cost.",
        ),
        Page(
            "traffic",
            "Rush hour",
            "traffic",
            "How should the round change when speed depends on the hour?",
            "What ignoring the traffic costs, and the best time to leave.",
        ),
    )
}
