"""The equations of AM0051 version 02, under the text's numbers.

Quantities of N2O are in tonnes, gas volumes in Nm3, and uncertainties are relative.
"""

from methodologies.core.dimensions import converted
from methodologies.core.expression import (
    Quantity,
    Term,
    ceiling,
    constant,
    equation,
    minimum,
    sqrt,
    where,
    with_unit,
)

EF_DEFAULT = constant(
    "EF_default",
    0.0045,
    title="Default baseline factor",
    unit="tN2O/tHNO3",
    source="AM0051, procedure B (the low end of the IPCC 2006 defaults)",
)


def decomposition_factor(
    w_tail: Term, w_primary: Term, u_tail: Term, u_primary: Term, campaign: str
) -> Quantity:
    return equation(
        "NDF_test",
        w_tail * (1 - u_tail) / (w_primary * (1 + u_primary)),
        number="1",
        title="N₂O decomposition factor from the test",
        unit="",
        scope=campaign,
        rules=("R15",),
    )


def probe_holes(diameter: Term) -> Quantity:
    narrow, pitch = with_unit(600, "mm"), with_unit(100, "mm")
    return equation(
        "NH",
        where(diameter > narrow, ceiling((diameter - pitch) / pitch), 5),
        number="2",
        title="Holes in the sampling probe",
        unit="",
        rules=("R20",),
    )


def baseline_emissions(gwp: Term, n2o: Term, year: str) -> Quantity:
    return equation(
        "BE_y", gwp * n2o, number="3", title="Baseline emissions", unit="tCO2e", scope=year
    )


def baseline_in_range(q_primary: Term, ndf: Term) -> Quantity:
    return equation(
        "BE_A_p", q_primary * ndf, number="4", title="Baseline N₂O by procedure A", unit="tN2O"
    )


def n2o_after_primary(
    flow: Term, w_primary: Term, u_flow: Term, u_primary: Term, length: Term
) -> Quantity:
    return equation(
        "Q_N2O_PC",
        flow * (1 - u_flow) * w_primary * (1 - u_primary) * length,
        number="5",
        title="N₂O leaving the primary catalyst, less uncertainty",
        unit="tN2O",
        rules=("R14",),
    )


def reactor_gas_flow(ammonia: Term, ratio: Term) -> Quantity:
    return equation(
        "Q_RG", ammonia * (1 + ratio), number="6", title="Reactor gas flow", unit="Nm3/h"
    )


def baseline_out_of_range(acid: Term, factor: Term) -> Quantity:
    return equation(
        "BE_B_p", acid * factor, number="7", title="Baseline N₂O by procedure B", unit="tN2O"
    )


def plant_factor(ndf: Term, q_primary: Term, acid: Term, pair: str) -> Quantity:
    return equation(
        "EF_plant",
        ndf * q_primary / acid,
        number="8",
        title="The plant's own baseline factor",
        unit="tN2O/tHNO3",
        scope=pair,
        rules=("R16",),
    )


def baseline_factor(plant: Term, pair: str) -> Quantity:
    return equation(
        "EF_BL",
        minimum(EF_DEFAULT, plant),
        title="Baseline factor for procedure B",
        unit="tN2O/tHNO3",
        scope=pair,
    )


def baseline_regulated(limit: Term, acid: Term) -> Quantity:
    return equation(
        "BE_C_p",
        converted(limit, "t/t") * acid,
        number="9",
        title="Baseline N₂O by procedure C",
        unit="tN2O",
        rules=("R17",),
    )


def project_emissions(gwp: Term, n2o: Term, year: str) -> Quantity:
    return equation(
        "PE_y", gwp * n2o, number="10", title="Project emissions", unit="tCO2e", scope=year
    )


def project_in_range(q_secondary: Term, u_flow: Term, u_secondary: Term) -> Quantity:
    return equation(
        "PE_A_p",
        q_secondary * (1 + sqrt(u_flow**2 + u_secondary**2)),
        number="11",
        title="Measured project N₂O, plus uncertainty",
        unit="tN2O",
        rules=("R14",),
    )


def n2o_after_secondary(flow: Term, w_secondary: Term, length: Term) -> Quantity:
    return equation(
        "Q_N2O_SC",
        flow * w_secondary * length,
        number="12",
        title="N₂O leaving the secondary catalyst",
        unit="tN2O",
    )


def project_out_of_range(baseline: Term, remaining: Term) -> Quantity:
    return equation(
        "PE_B_p", baseline * remaining, number="13", title="Project N₂O out of range", unit="tN2O"
    )


def remaining_share(q_secondary: Term, q_primary: Term, pair: str) -> Quantity:
    return equation(
        "DE_SC",
        q_secondary / q_primary,
        number="14",
        title="Share of N₂O that passes the secondary catalyst",
        unit="",
        scope=pair,
        rules=("R16",),
    )


def reductions(
    baseline: Term, project: Term, produced: Term, capacity: Term, year: str
) -> Quantity:
    """Both equations in one, so that a workbook switches between them as its inputs change."""
    return equation(
        "ER_y",
        where(produced > capacity, capacity / produced * (baseline - project), baseline - project),
        number="16" if produced.value > capacity.value else "15",
        title="Emission reductions",
        unit="tCO2e",
        scope=year,
        rules=("R18",),
    )


def ex_ante_baseline(acid: Term, factor: Term, gwp: Term, year: str) -> Quantity:
    return equation(
        "BE_pred",
        acid * factor * gwp,
        number="17",
        title="Predicted baseline emissions",
        unit="tCO2e",
        scope=year,
        rules=("R19",),
    )


def ex_ante_project(acid: Term, factor: Term, destroyed: Term, gwp: Term, year: str) -> Quantity:
    return equation(
        "PE_pred",
        acid * factor * (1 - destroyed) * gwp,
        number="18",
        title="Predicted project emissions",
        unit="tCO2e",
        scope=year,
        rules=("R19",),
    )
