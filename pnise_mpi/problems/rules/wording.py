"""The rules of a run, for people to read."""

from typing import Any


def in_words(rules: dict[str, Any]) -> list[str]:
    """One phrase for each rule of a `Description`."""
    phrases = []
    if count := rules.get("via"):
        phrases.append(f"{count} via point{'s' * (count > 1)}")
    names = rules.get("barriers", [])
    for name, buffer in zip(names, rules.get("barrier_buffer", [0] * len(names)), strict=True):
        phrases.append(f"barriers from {name}" + (f" with a {buffer:g} m buffer" if buffer else ""))
    if "width" in rules:
        phrases.append(f"width {rules['width']:g} m")
    if "max_grade" in rules:
        phrases.append(f"grades of at most {rules['max_grade']:g}%")
    if "max_turn" in rules:
        phrases.append(f"turns of at most {rules['max_turn']:g}°")
    if "turn_cost" in rules:
        *others, last = (f"{cost:g}" for cost in rules["turn_cost"])
        phrases.append(
            f"each degree turned costs {', '.join(others)}{' and ' * bool(others)}{last}"
        )
    return phrases
