"""A result as text for the terminal."""

from methodologies.core.result import TOTALS, Result


def summary(result: Result) -> str:
    rows = [["Vintage", *(name.capitalize() for name in TOTALS), "Creditable"]]
    for vintage in result.vintages:
        totals = (f"{getattr(vintage, name).value:,.1f}" for name in TOTALS)
        rows.append([str(vintage.year), *totals, f"{vintage.creditable.value:,.0f}"])
    lines = [
        result.name,
        f"{result.methodology} version {result.version}, "
        f"{result.vintages[0].start} to {result.vintages[-1].end}, in tCO2e",
        "",
        *(f"{row[0]:<8}" + "".join(f"{cell:>14}" for cell in row[1:]) for row in rows),
        "",
        f"Creditable: {result.creditable:,} tCO2e",
        "",
    ]
    if result.is_cut:
        lines.append(
            f"{'Days':<26}{'Year from':>12}{'To date':>14}{'Brought forward':>17}{'Earned':>14}"
        )
        for piece in result.pieces:
            to_date, days = piece.to_date.value, f"{piece.start} to {piece.end}"
            figures = f"{to_date:>14,.1f}{to_date - piece.earned:>17,.1f}{piece.earned:>14,.1f}"
            lines.append(f"{days:<26}{piece.counted_from!s:>12}{figures}")
        lines.append("")
    for vintage in result.vintages:
        if vintage.periods:
            counts = ", ".join(f"{status} {count:,}" for status, count in vintage.periods.items())
            lines.append(f"Periods in {vintage.year}: {counts}")
    lines.append(f"Rules of interpretation: {', '.join(rule.code for rule in result.rules)}")
    return "\n".join(lines)
