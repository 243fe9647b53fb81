"""Results as JUnit XML."""

from xml.etree import ElementTree

from .runner import Result

_ELEMENTS = {"failed": "failure", "skipped": "skipped", "error": "error"}


def junit_xml(results: list[Result], rig_name: str) -> bytes:
    outcomes = [result.outcome for result in results]
    totals = {
        "tests": str(len(results)),
        "failures": str(outcomes.count("failed")),
        "errors": str(outcomes.count("error")),
        "skipped": str(outcomes.count("skipped")),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", totals, name=f"blockpost on {rig_name}")
    for result in results:
        case = ElementTree.SubElement(
            suite,
            "testcase",
            classname=f"blockpost.{rig_name}",
            name=_legal(str(result.path)),
            time=f"{result.seconds:.3f}",
        )
        if result.outcome in _ELEMENTS:
            message = _legal(result.message)
            element = ElementTree.SubElement(case, _ELEMENTS[result.outcome], message=message)
            element.text = f"{message}\n{_legal(result.details)}".strip()
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def _legal(text: str) -> str:
    """XML has no way to write most control characters."""
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in text)
