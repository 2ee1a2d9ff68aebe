"""What a nitric acid plant monitors (tables P10 to P19 of the methodology)."""

import math

from methodologies.core.readings import Parameter, Scale

_METER = (
    "A calibrated meter, traceable to national standards where possible, with 5 % error at most."
)
_ANALYSER = "An on-line analyser that is selected, calibrated and run according to EN 14181."
# A dead analyser may read below zero (R10). Pure N2O is 1.96 kg/Nm3; 1e-5 t/Nm3 is 5,100 ppmv.
_CONCENTRATION = Scale("t/Nm3", possible=(-2e-6, 1.97e-3), plausible=(-math.inf, 1e-5))

TEMPERATURE = Parameter(
    "oxidation_temperature",
    "TEMP",
    "Oxidation temperature",
    (Scale("degC", possible=(-273.15, 3000), plausible=(-60, 1050)),),
    "Every 2 minutes",
    _METER,
)
PRESSURE = Parameter(
    "oxidation_pressure",
    "PRES",
    "Oxidation pressure",
    (Scale("bar", possible=(0, 1000), plausible=(0.5, 20), drifts=True),),
    "Every 2 minutes",
    _METER,
)
AMMONIA = Parameter(
    "ammonia_flow",
    "Q_NH3",
    "Ammonia flow",
    (
        Scale("Nm3/h", plausible=(-math.inf, 1e5), drifts=True),
        Scale("Nm3", plausible=(-math.inf, 25e5), additive=True, drifts=True),
    ),
    "Every minute",
    _METER,
)
RATIO = Parameter(
    "air_ammonia_ratio",
    "r_AIR_NH3",
    "Ratio of air to ammonia",
    (Scale("1", plausible=(-math.inf, 50), drifts=True),),
    "Every minute",
    _METER,
)
REACTOR_GAS = Parameter(
    "reactor_gas_flow",
    "Q_RG",
    "Reactor gas flow",
    (
        Scale("Nm3/h", plausible=(-math.inf, 1e6), drifts=True),
        Scale("Nm3", plausible=(-math.inf, 25e6), additive=True, drifts=True),
    ),
    "Every minute, or hourly from a totaliser",
    _METER,
)
PRIMARY = Parameter(
    "n2o_primary",
    "w_N2O_PC",
    "N₂O after the primary catalyst",
    (_CONCENTRATION,),
    "Every 2 seconds, for at least 8 minutes of each hour",
    _ANALYSER,
    analyser=True,
)
SECONDARY = Parameter(
    "n2o_secondary",
    "w_N2O_SC",
    "N₂O after the secondary catalyst",
    (_CONCENTRATION,),
    "Every 2 seconds, for at least 8 minutes of each hour",
    _ANALYSER,
    analyser=True,
)
TAIL_GAS = Parameter(
    "n2o_tail_gas",
    "w_N2O_TG",
    "N₂O in the tail gas",
    (_CONCENTRATION,),
    "Every 2 minutes or more often, during an NDF test",
    _ANALYSER,
    analyser=True,
)
ACID = Parameter(
    "acid",
    "P_HNO3",
    "Nitric acid produced (100 % HNO₃)",
    (
        Scale("t", plausible=(-math.inf, 5000), additive=True, drifts=True),
        Scale("t/h", plausible=(-math.inf, 200), drifts=True),
    ),
    "Hourly from a totaliser, or every 2 minutes from a flow meter",
    f"{_METER} Checked against a mass balance and invoices.",
)

OPERATING = (TEMPERATURE, PRESSURE, AMMONIA, RATIO)
ANALYSERS = (PRIMARY, SECONDARY)
MONITORED = (*OPERATING, REACTOR_GAS, *ANALYSERS, ACID)
NDF_TEST = (*OPERATING, PRIMARY, TAIL_GAS)

# The longest spacing of readings, in seconds, that the monitoring tables accept.
ASKED_SPACING = {
    TEMPERATURE: 120,
    PRESSURE: 120,
    AMMONIA: 60,
    RATIO: 60,
    REACTOR_GAS: 60,
    PRIMARY: 2,
    SECONDARY: 2,
    ACID: 120,
}
