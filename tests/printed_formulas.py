"""Reading a printed formula as a person would, with none of the code that wrote it."""

import math
import re

from lxml import html

RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
SIGNS = {"·": "*", "−": "-", ";": ",", "π": "pi", "°": "*pi/180", "\xa0": " "}
SIGNS |= {"⌈": "ceil(", "⌉": ")", "⌊": "floor(", "⌋": ")"}
NAMES = {n: getattr(math, n) for n in ("pi", "ceil", "floor", "sin", "cos", "tan", "exp")}
NAMES |= {"tg": math.tan, "min": min, "max": max, "abs": abs}


def classed(element, name):
    return next(iter(element.find_class(name)), None)


def one_line(element):
    classes = element.get("class", "").split()
    if "fraction" in classes:
        above, below = element
        return f"(({one_line(above)})/({one_line(below)}))"
    if "root" in classes:
        index = element[0].text if element[0].get("class") == "index" else 2
        return f"(({one_line(element[-1])})**(1/{index}))"
    text = (element.text or "") + "".join(one_line(part) + (part.tail or "") for part in element)
    return f"**({text})" if element.tag == "sup" else text


def worked_out(element, decimal_sign="."):
    text = one_line(html.fragment_fromstring(element, "p") if isinstance(element, str) else element)
    return calculated(text.lstrip("=\xa0"), decimal_sign)


def calculated(text, decimal_sign):
    assert ",."[decimal_sign == ","] not in text
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda m: f"**({m[0].translate(RAISED)})", text)
    text = text.replace(",", ".").translate(str.maketrans(SIGNS))
    text = re.sub(r"(?<![\d)])\|", "abs(", text).replace("|", ")")
    return eval(text, {"__builtins__": {}}, NAMES)


def result_of(step, decimal_sign="."):
    """The number in a step's result, without its unit."""
    text = classed(step, "result").find("b").text
    return calculated(re.match(r"−?[\d.,]+(·10[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)?", text)[0], decimal_sign)
