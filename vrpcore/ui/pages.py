"""The table of pages: the navigation, the headings and the Start page all read it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Page:
    key: str
    """Names the script in pages/ and is the page's address in links: never change it."""
    title: str
    icon: str
    question: str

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
        Page("plan", "Plan", "route", "Which vehicle should visit whom, and when?"),
        Page(
            "compare", "Compare", "compare_arrows", "What if we had one more van, or more orders?"
        ),
        Page(
            "completion",
            "Earliest finish",
            "timer",
            "How early can the last customer be served, and what does that cost?",
        ),
        Page(
            "pickup",
            "Pick-ups",
            "swap_vert",
            "What does it cost to collect returns on the delivery round?",
        ),
        Page(
            "fleet",
            "Fleet mix",
            "local_shipping",
            "Which vehicles should we use or buy, and how far from the best is that?",
        ),
        Page(
            "depots",
            "Depots",
            "warehouse",
            "Which depot should serve whom when stock is limited?",
        ),
        Page(
            "traffic",
            "Rush hour",
            "traffic",
            "How should the round change when speed depends on the hour?",
        ),
    )
}
