"""How readings in a plant's own terms are taken, in every methodology."""

from methodologies.core.notes import Rule

RULES = (
    Rule(
        "R21",
        "Over range",
        "A reading is over range if a word, a flag or a bound says so, or if it reaches the top of "
        "its instrument's range. It is never filled as a gap. N₂O after a secondary catalyst then "
        "counts as if none was destroyed. Anything else is missing.",
    ),
    Rule(
        "R60",
        "The plant's own meters",
        "A meter's amounts are summed, and its other readings averaged. A laboratory value stands "
        "until the next one, for as long as the plan allows. An actual volume is not a normal one.",
    ),
    Rule(
        "R61",
        "Formulas",
        "A formula is worked out for each period or record, with temperatures in kelvin and "
        "absolute pressures. A missing operand or a division by zero gives a missing value, but "
        "zero times a missing value is zero.",
    ),
    Rule(
        "R62",
        "Counters",
        "The amount between two readings of a counter is their difference, spread over the "
        "operating time between them. A fall that starting again from zero does not explain leaves "
        "that interval missing.",
    ),
    Rule(
        "R63",
        "Totals and rates",
        "A total over a period may stand for a rate, and a rate for a total, by the period's "
        "length.",
    ),
)
