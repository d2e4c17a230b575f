"""The table of a comparison."""

from statistics import geometric_mean, median

from .problems import Attempt

STATUSES = ["solved", "unsolved", "timeout", "error"]

NOTES = """\
`median ms` is over the problems that a system solves. `time ratio` is its time over saturint's, as a
geometric mean over the `both` problems that the two solve. `fastest peer` takes the quickest answer
to each problem. saturint's answers are verified; a peer's counts if no integral is left in it."""


def fastest(peers: list[list[Attempt]]) -> list[Attempt]:
    def rank(attempt: Attempt) -> tuple[int, float]:
        return STATUSES.index(attempt.status), attempt.seconds

    return [min(attempts, key=rank) for attempts in zip(*peers, strict=True)]


def row(attempts: list[Attempt], ours: list[Attempt]) -> list[str]:
    statuses = [attempt.status for attempt in attempts]
    times = [attempt.seconds for attempt in attempts if attempt.status == "solved"]
    pairs = zip(attempts, ours, strict=True)
    ratios = [their.seconds / our.seconds for their, our in pairs if their.status == our.status == "solved"]
    return [
        f"{100 * len(times) / len(attempts):.1f}",
        *(str(statuses.count(status)) for status in STATUSES[1:]),
        f"{1000 * median(times):.2f}" if times else "-",
        str(len(ratios)),
        f"{geometric_mean(ratios):.1f}" if ratios else "-",
    ]


def table(ours: list[Attempt], peers: dict[str, list[Attempt]]) -> str:
    systems = {"saturint": ours, **peers}
    if len(peers) > 1:
        systems["fastest peer"] = fastest(list(peers.values()))
    rows = [["system", "solved %", *STATUSES[1:], "median ms", "both", "time ratio"]]
    rows += [[name, *row(attempts, ours)] for name, attempts in systems.items()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, cells, widths))} |" for cells in rows)
