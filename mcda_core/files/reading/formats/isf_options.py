"""What an ISF file states beyond its headings, as the options that would state it for any other table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from mcda_core.files.reading.cells.cells import Sheet, column_letter, key_of, text_of
from mcda_core.files.reading.formats.isf import IsfSheet
from mcda_core.files.reading.formats.isf_header import Attribute
from mcda_core.files.reading.options import ReadOptions
from mcda_core.problem.size import MAX_CLASSES


def with_isf_statements(sheets: Sequence[Sheet], options: ReadOptions) -> ReadOptions:
    """The names, the decision and the order of each domain. Whatever the user has said about a column stands."""
    if not (sheets and isinstance(sheet := sheets[0], IsfSheet)):
        return options
    names = {column_letter(index): each.name for index, each in enumerate(sheet.attributes)}
    names |= {key_of(each.name): each.name for each in sheet.attributes}

    def meant(given: Iterable[str | None]) -> list[str]:
        return [names.get(key_of(name or "")) or names.get(name or "", "") for name in given]

    placed = meant([options.names_column, options.class_column, options.raters, options.periods, *options.ignore])
    taken = placed + meant([*options.use, *options.directions, *options.levels])
    free = [each for each in sheet.attributes if each.name not in taken]
    directions = dict(zip(meant(options.directions), options.directions.values(), strict=True))
    levels = {}
    for each in sheet.attributes:
        in_use = (each.is_active and not each.roles and each.name not in placed) or each.name in directions
        direction = directions.get(each.name) or {"gain": "max", "cost": "min"}.get(each.preference)
        if each.domain and in_use and direction in ("max", "min") and each.name not in meant(options.levels):
            levels[each.name] = each.domain if direction == "max" else each.domain[::-1]
    if options.names_column is None:
        options = replace(options, names_column=next((each.name for each in free if "description" in each.roles), None))
    if options.class_column is None:
        options = replace(options, class_column=next((each.name for each in free if "decision" in each.roles), ""))
    [class_column] = meant([options.class_column])
    classes = next((_classes(sheet, each) for each in sheet.attributes if each.name == class_column), ())
    return replace(
        options,
        levels={**levels, **options.levels},
        classes=options.classes or classes,
        raters=options.raters or "",
        periods=options.periods or "",
    )


def _classes(sheet: IsfSheet, attribute: Attribute) -> tuple[str, ...]:
    """From worst to best; none if the file gives them no order."""
    classes = attribute.domain
    if attribute.kind in ("integer", "continuous"):
        index = sheet.attributes.index(attribute)
        cells = [text_of(row[index]) for row in sheet.rows if any(row)][1:]
        try:
            classes = tuple(sorted(set(cells) - {""}, key=float))
        except ValueError:
            return ()  # The search for classes names the cell that is no number.
    if attribute.preference == "none" or len(classes) > MAX_CLASSES:
        return ()
    return classes if attribute.preference == "gain" else classes[::-1]
