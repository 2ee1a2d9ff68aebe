"""Baseline and project emissions, and the reductions: eq. 1 to 15."""

from functools import partial

from methodologies.am0027 import parameters, shares
from methodologies.am0027.compounds import Product, product
from methodologies.am0027.settings import RenewableCo2Settings
from methodologies.core.expression import Quantity, add_all, constant, equation, minimum, where
from methodologies.core.notes import Notes
from methodologies.core.phrases import item as named
from methodologies.core.phrases import say, year_named
from methodologies.core.readings import Data
from methodologies.core.result import Annex, Chart, Deduction, Outcome, Vintage, creditable
from methodologies.core.vintages import Span, monitoring_span, share_of_year
from methodologies.tools.records import Records, scope_of

PREPARATION_LIMIT = 0.01  # of the reductions


def work_out(settings: RenewableCo2Settings, data: Data, notes: Notes) -> Outcome:
    records = Records(data.monitoring, monitoring_span(settings), parameters.MONITORED)
    return from_records(settings, records, data, notes)


def from_records(
    settings: RenewableCo2Settings, records: Records, data: Data, notes: Notes
) -> Outcome:
    """Of ``data``, only the history is used."""
    products = [product(name, compound, notes) for name, compound in settings.compounds.items()]
    shares.check_records(records, products)
    k_b = shares.baseline_share(settings, data, products, notes)
    vintages = tuple(
        vintage(records, span, products, k_b, notes) for span in records.span.vintages()
    )
    return Outcome(
        vintages=vintages, charts=_charts(records, products), annexes=(_compounds(products),)
    )


def final_use(
    item: Product, made: Quantity, part_of_year: Quantity, notes: Notes, gain: float | None = None
) -> tuple[Quantity, Quantity]:
    """m1 and m2: the production up to its cap (R53) that releases its CO₂, and that keeps it.

    ``gain`` is k_p − k_b, which gives the cap's cost.
    """
    name = partial(equation, unit="t", scope=scope_of(item.name, part_of_year.scope))
    counted = name(
        "m_counted",
        minimum(made, item.historic_maximum * part_of_year),
        title="Production up to the historic maximum",
        rules=("R53",),
    )
    if (excess := made.value - counted.value) > 0:
        notes.warn(
            "production_capped",
            say(
                "{}: {:,.1f} t of {} were made. Only {:,.1f} t count, which is the historic "
                "maximum scaled to the days counted.",
                *(year_named(part_of_year.scope), made.value, named(item.name), counted.value),
            ),
            tonnes=None if gain is None else item.factor.value * excess * gain,
            title="Production is above its cap",
            parameters=(item.column,),
        )
    title = "Production that releases its CO₂"
    releasing = name("m_1", item.releasing_share * counted, title=title, rules=("R52",))
    return releasing, name("m_2", counted - releasing, title="Production that keeps its CO₂")


def vintage(
    records: Records, span: Span, products: list[Product], k_b: Quantity, notes: Notes
) -> Vintage:
    """Eq. 1, 2, 4, 6, 7, 9 and 12. BI and PI are equal (eq. 11) and are left out."""
    year = span.label
    name = partial(equation, unit="tCO2e", scope=year)
    used = shares.balance(records, products, span, "p", year)
    k_p = shares.project_share(used, notes)
    part_of_year, gain = share_of_year(span), k_p.value - k_b.value
    uses = [
        (item.factor, *final_use(item, records.total(item.column, span), part_of_year, notes, gain))
        for item in products
    ]
    released = add_all([factor * m_1 for factor, m_1, _ in uses])
    kept = add_all([factor * m_2 for factor, _, m_2 in uses])

    be = name("BE", released * (1 - k_b), title="Fossil CO₂ released in the baseline", number="2")
    bs = name("BS", kept * k_b, title="Renewable CO₂ stored in the baseline", number="4")
    pe = name(
        "PE",
        where(used.bound > 0, released * (1 - k_p), used.nonrenewable),
        title="Fossil CO₂ released in the project",
        number="7",
    )
    ps = name("PS", kept * k_p, title="Renewable CO₂ stored in the project", number="9")
    baseline = name("B", be - bs, title="Baseline emissions", number="1", rules=("R52",))
    project = name("P", pe - ps, title="Project emissions", number="6", rules=("R52",))
    reductions = name("ER", baseline - project, title="Emission reductions", number="12")

    source = "AM0027: none while its applicability conditions hold"
    values = [k_b, k_p, used.renewable, used.nonrenewable, be, bs, pe, ps]
    if (metered := shares.cross_check(records, span, used, notes)) is not None:
        values.append(metered)
    deductions = []
    for item, (factor, m_1, m_2) in zip(products, uses, strict=True):
        made = records.total(item.column, span).value
        if made > item.historic_maximum.value * part_of_year.value:
            tonnes = factor.value * (made - m_1.value - m_2.value) * gain
            deductions.append(Deduction(f"{item.name} above its historic maximum (R53)", tonnes))
    return Vintage(
        start=span.start,
        end=span.end,
        baseline=baseline,
        project=project,
        leakage=constant("LE", 0, title="Leakage", unit="tCO2e", source=source, scope=year),
        reductions=reductions,
        creditable=creditable(reductions),
        values={value.symbol: value for value in values},
        deductions=tuple(deductions),
    )


def _charts(records: Records, products: list[Product]) -> tuple[Chart, ...]:
    made = tuple(records.amount(item.column) for item in products)
    bound = add_all([item.factor * column for item, column in zip(products, made, strict=True)])
    uptake = records.derive("m_p", bound, "CO₂ bound in the compounds", "tCO2")
    return (
        Chart("CO₂ used", (uptake, records.amount("nonrenewable_co2"))),
        Chart("Production", made),
    )


def _compounds(products: list[Product]) -> Annex:
    return Annex(
        "Compounds",
        ("Compound", "Carbon atoms (N)", "Molar mass (M)", "CO₂ per tonne", "Historic maximum"),
        tuple((p.name, p.atoms, p.molar_mass, p.factor, p.historic_maximum) for p in products),
    )
