import pint
import pytest

from calc import units

ORACLE = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("spellings", "meaning", "target"),
    [
        ("кН·м|kN*m|kNm|КНМ|kN m|кH*м|kN-m|kN.m|кН × м|кН x м", "kN*m", "N*m"),
        ("Н·мм|Nmm|N·мм|нмм|H мм", "N*mm", "N*m"),
        ("кгс·см|kgf cm", "kgf*cm", "N*m"),
        ("МПа|мпа|MPA|mPa|MПa|Н/мм2|N/mm^2|N / mm²|N*mm^-2|(МПа)", "MPa", "Pa"),
        ("кгс/см²|кг/см2|KGF/CM2", "kgf/cm^2", "MPa"),
        ("ГПа|GPa", "GPa", "MPa"),
        ("об/хв|об./хв.|ОБ/МИН|rev/min|r/min|RPM|rev per min", "rpm", "rad/s"),
        ("рад/с|rad/sec|рад/c", "rad/s", "rpm"),
        ("кВт|KW|кBт", "kW", "W"),
        ("мкм|µm|μm|um", "um", "mm"),
        ("см³|cm3|CM^3", "cm^3", "mm^3"),
        ("м/с|m/s|м·с⁻¹", "m/s", "mm/s"),
        ("год|ч|h|годин|hours", "hour", "s"),
        ("°|град|deg", "degree", "rad"),
        ("MN|МН", "MN", "N"),
        ("mN|мН", "mN", "N"),
        ("г|g", "gram", "kg"),
    ],
)
def test_conversions_agree_with_pint(spellings, meaning, target):
    expected = ORACLE.Quantity(1, meaning).to(target).magnitude
    for typed in spellings.split("|"):
        assert units.conversion(typed, target) == pytest.approx(expected), typed


@pytest.mark.parametrize(
    ("typed", "target", "factor"),
    [
        ("млн об.", "Mrev", 1),
        ("об", "Mrev", 1e-6),
        ("тис. год", "h", 1000),
        ("1/хв", "rpm", 1),
        ("%", "", 0.01),
    ],
)
def test_words_for_counts(typed, target, factor):
    assert units.conversion(typed, target) == pytest.approx(factor)


@pytest.mark.parametrize(
    ("typed", "target"),
    [
        ("J", "N*m"),
        ("mm", "mm^2"),
        ("h", "N"),
        ("Н", "h"),
        ("с-1", "rpm"),
        ("хв-1", "rad/s"),
        ("mm", ""),
        ("%", "rad"),
    ],
)
def test_another_kind_is_never_converted(typed, target):
    with pytest.raises(units.WrongKindError):
        units.conversion(typed, target)


def test_printed_units_read_back(method):
    for quantity in method.quantities.values():
        for language in ("en", "uk"):
            assert units.conversion(units.display(quantity.unit, language), quantity.unit) == 1
