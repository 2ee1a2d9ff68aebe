"""The usual ways from a plant's meters to a parameter. Each is offered where its units fit.

An amount comes first and its factors after it, so that a standstill needs no analysis (R61).
"""

from collections.abc import Callable
from dataclasses import replace

from methodologies.core.fields import Measure
from methodologies.core.readings import Parameter
from methodologies.meters import composition
from methodologies.meters.slots import (
    BY_MASS,
    BY_MOLE,
    Constant,
    Conversion,
    Slot,
    Terms,
    amount_or_rate,
    converts,
)

_MASSES, _NORMAL, _ACTUAL = (amount_or_rate(unit) for unit in ("t", "Nm3", "m3"))
_HEATS = ("MJ/Nm3", "GJ/t")


def _in(*units: str) -> Callable[[Parameter], bool]:
    return lambda parameter: any(converts(unit, *units) for unit in parameter.units)


def _is_share(parameter: Parameter) -> bool:
    return any(scale.unit == "1" and scale.possible[1] <= 1 for scale in parameter.scales)


def _is_ratio(parameter: Parameter) -> bool:
    return "1" in parameter.units and not _is_share(parameter)


def _flow(key: str, title: str, units: tuple[str, ...], help: str = "", cue: str = "") -> Slot:
    return Slot(key, title, units, help, several=True, cue=cue)


def _dried(terms: Terms) -> str:
    return f" * (1 - {terms['moisture']})" if "moisture" in terms else ""


def _normal(terms: Terms) -> str:
    real = f" / {terms['compressibility']}" if "compressibility" in terms else ""
    state = "{pressure} / {normal_pressure} * {normal_temperature} / {temperature}"
    return f"{{gas_volume}} * ({state}{real}) * {{normal_volume}}".format_map(terms) + _dried(terms)


_WEAK = r"weak|dilut|\bwna\b|solution"
_WET = r"\bwet\b|humid|feucht"
_GROSS = r"gross|\b(gcv|hhv|pcs)\b|brennwert"
_STRENGTH = Slot(
    "strength",
    "Strength",
    ("%",),
    "The pure substance's share of the solution's mass.",
    fixed=Measure(("1",), offer=("%",), above=0, most=1),
    sampled=True,
    basis=BY_MASS,
    cue=r"strength|conc",
)
_LIQUID_DENSITY = Slot(
    "density",
    "Density",
    ("kg/m3",),
    "At the temperature for which the volume is given.",
    fixed=Measure(("kg/m3",), least=300, most=3000),
    sampled=True,
    cue=r"dens|dichte",
)
_GAS_DENSITY = Slot(
    "normal_density",
    "Density at normal conditions",
    ("kg/Nm3",),
    "At 0 °C and 101.325 kPa, not in the pipe.",
    fixed=Measure(("kg/Nm3",), least=0.08, most=6),
    sampled=True,
    cue=r"dens|dichte",
)
_AMMONIA = Constant(
    "0.7598 kg/Nm3", "Ammonia as an ideal gas: 17.031 kg/kmol over 22.414 Nm3/kmol."
)
_MOISTURE = Slot(
    "moisture",
    "Moisture",
    ("%",),
    "Water vapour's share of the wet gas, by volume.",
    fixed=Measure(("1",), offer=("%",), least=0, below=1),
    sampled=True,
    basis=BY_MOLE,
    cue=r"moist|h2o|water",
)
_COMPRESSIBILITY = Slot(
    "compressibility",
    "Compressibility",
    ("1",),
    "Z in the pipe over Z at normal conditions. Without it the gas counts as ideal, which "
    "understates natural gas at high pressure.",
    fewest=0,
    fixed=Measure(("1",), least=0.5, most=1.2),
    sampled=True,
)
_SECOND_FLOW = replace(_flow("second_flow", "Flow to divide by", _NORMAL), parameters=True)
_NORMAL_CONDITIONS = "The definition of a normal cubic metre: 1 m3 at 0 °C and 101.325 kPa."
_COMPOSITION = (
    "Name every component that the analysis reports. A composition that does not add up to 100 % "
    "counts as missing."
)

CONVERSIONS = (
    Conversion(
        "sum",
        "Sum of several meters",
        "For parallel lines, burners or trains.",
        lambda parameter: bool(amount_or_rate(*parameter.units)),
        (Slot("meter", "Meters to add up", (), several=True, fewest=2),),
        lambda terms: terms["meter"][1:-1],
    ),
    Conversion(
        "strength",
        "From a solution’s mass and strength",
        "Such as 100 % acid from weak acid.",
        _in(*_MASSES),
        (_flow("solution", "Mass of the solution", _MASSES, cue=_WEAK), _STRENGTH),
        "{solution} * {strength}".format_map,
        doubt="This looks like a solution, but the pure substance is needed.",
    ),
    Conversion(
        "volume-strength",
        "From a solution’s volume, density and strength",
        "Such as 100 % acid from a flow meter in m³/h.",
        _in(*_MASSES),
        (
            _flow("solution_volume", "Volume of the solution", _ACTUAL, cue=_WEAK),
            _LIQUID_DENSITY,
            _STRENGTH,
        ),
        "{solution_volume} * {density} * {strength}".format_map,
    ),
    Conversion(
        "volume-to-mass",
        "Liquid volume to mass",
        "Such as naphtha in kilolitres. A solution, such as weak acid, needs its strength too.",
        _in(*_MASSES),
        (_flow("liquid_volume", "Volume of the liquid", _ACTUAL), _LIQUID_DENSITY),
        "{liquid_volume} * {density}".format_map,
    ),
    Conversion(
        "mass-to-normal",
        "Gas mass to normal volume",
        "Such as ammonia in kg/h, to one burner or several.",
        _in(*_NORMAL),
        (
            _flow("gas_mass", "Mass of the gas", _MASSES),
            replace(_GAS_DENSITY, known={"ammonia": _AMMONIA}),
        ),
        "{gas_mass} * (1 / {normal_density})".format_map,
    ),
    Conversion(
        "actual-to-normal",
        "Actual to normal volume",
        "From the gas’s temperature and pressure at the meter. It can also take the moisture out.",
        _in(*_NORMAL),
        (
            _flow("gas_volume", "Actual volume", _ACTUAL, "All at this temperature and pressure."),
            Slot(
                "temperature",
                "Temperature",
                ("degC",),
                fixed=Measure(("degC",), above=-200, most=1500),
                parameters=True,
                cue="temp",
            ),
            Slot(
                "pressure",
                "Pressure",
                ("kPa",),
                "Write a gauge pressure as barg, kPag or psig. The units bar and kPa are absolute.",
                fixed=Measure(("kPa",), least=10, most=50_000),
                parameters=True,
                cue="press|druck",
            ),
            _COMPRESSIBILITY,
            replace(_MOISTURE, fewest=0, help=f"For a dry flow from a wet one. {_MOISTURE.help}"),
        ),
        _normal,
        {
            "normal_pressure": Constant("101.325 kPa", _NORMAL_CONDITIONS),
            "normal_temperature": Constant("273.15 K", _NORMAL_CONDITIONS),
            "normal_volume": Constant("1 Nm3/m3", _NORMAL_CONDITIONS),
        },
    ),
    Conversion(
        "dry-flow",
        "Wet to dry flow",
        "A flow and the concentrations in it must be both wet or both dry.",
        _in(*_NORMAL),
        (_flow("wet_flow", "Wet flow", _NORMAL, cue=_WET), _MOISTURE),
        lambda terms: terms["wet_flow"] + _dried(terms),
        doubt="This looks like a wet flow. It must be dry if the analysers measure dry gas.",
    ),
    Conversion(
        "dry-concentration",
        "Wet to dry concentration",
        "A flow and the concentrations in it must be both wet or both dry.",
        lambda parameter: parameter.analyser and _in("ppmv")(parameter),
        (Slot("wet_concentration", "Wet concentration", ("ppmv",), cue=_WET), _MOISTURE),
        "{wet_concentration} / (1 - {moisture})".format_map,
        doubt="This looks like a wet concentration. It must be dry if the flow is.",
    ),
    Conversion(
        "from-energy",
        "Gas from energy",
        "For gas that is invoiced in MMBtu or GJ.",
        _in(*_NORMAL),
        (
            _flow("energy", "Energy", amount_or_rate("GJ")),
            Slot(
                "calorific_value",
                "Calorific value",
                _HEATS,
                "The one that the energy was worked out with. On an invoice it is usually gross.",
                fixed=Measure(_HEATS, least=2, most=150),
                sampled=True,
                cue=_GROSS,
            ),
        ),
        "{energy} * (1 / {calorific_value})".format_map,
    ),
    Conversion(
        "gross-to-net",
        "Gross to net calorific value",
        "The net value leaves out the heat of condensing the water that burning forms.",
        _in(*_HEATS),
        (
            Slot("gross_value", "Gross calorific value", _HEATS, sampled=True, cue=_GROSS),
            Slot(
                "net_share",
                "Net over gross value",
                ("%",),
                "From the supplier or an analysis. It is near 90 % for natural gas.",
                fixed=Measure(("1",), offer=("%",), least=0.5, most=1),
                sampled=True,
            ),
        ),
        "{gross_value} * {net_share}".format_map,
        doubt="This looks like a gross calorific value, but the net one is needed.",
    ),
    Conversion(
        "ratio",
        "Ratio of two flows",
        "By normal volume, such as air over ammonia.",
        _is_ratio,
        (replace(_flow("first_flow", "Flow to divide", _NORMAL), parameters=True), _SECOND_FLOW),
        "{first_flow} / {second_flow}".format_map,
    ),
    Conversion(
        "mass-ratio",
        "Ratio of two flows, the first by mass",
        "Such as air in kg/h over ammonia. The ratio is by normal volume.",
        _is_ratio,
        (_flow("first_flow", "Flow to divide", _MASSES), _GAS_DENSITY, _SECOND_FLOW),
        "{first_flow} / {normal_density} / {second_flow}".format_map,
    ),
    Conversion(
        "composition-carbon",
        "Carbon fraction from a gas composition",
        _COMPOSITION,
        _is_share,
        composition.SLOTS,
        composition.carbon_fraction,
        composition.CONSTANTS,
    ),
    Conversion(
        "composition-density",
        "Density from a gas composition",
        _COMPOSITION,
        lambda parameter: not parameter.analyser and _in("kg/Nm3")(parameter),
        (
            *composition.SLOTS,
            replace(
                _COMPRESSIBILITY,
                help="Z at normal conditions. Without it the gas counts as ideal, which makes "
                "natural gas about 0.3 % too light.",
                fixed=Measure(("1",), least=0.9, most=1.01),
            ),
        ),
        composition.density,
        composition.CONSTANTS,
    ),
)


def offered_for(parameter: Parameter) -> list[Conversion]:
    return [] if parameter.own else [each for each in CONVERSIONS if each.gives(parameter)]


def taking(parameter: Parameter, *units: str) -> list[Conversion]:
    """Those that start from meters in these units, one unit for each meter."""
    return [
        each
        for each in offered_for(parameter)
        if (first := each.slots[0]).fewest <= len(units) and (first.several or len(units) == 1)
        if all(first.takes(unit, parameter) for unit in units)
    ]
