"""Gathers the proposals for a table, and takes the one that has more evidence than all others."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple, NoReturn

from nx_signed._core.messages import argument
from nx_signed.io._base.journal import assume, unnoted
from nx_signed.io._base.options import Options
from nx_signed.io._base.problems import BadFile, shown
from nx_signed.io._cells.columns import ANSWER, CODE, NUMBER, Column
from nx_signed.io._cells.grid import Grid
from nx_signed.io._cells.table import Table, table_of
from nx_signed.io._cells.titles import are_twins
from nx_signed.io._cells.values import rough_number
from nx_signed.io._recognising.edges import edge_lists, sign_columns
from nx_signed.io._recognising.exports import known_export
from nx_signed.io._recognising.layout import Layout, layout_of, total_rows
from nx_signed.io._recognising.matrices import matrices
from nx_signed.io._recognising.observations import observations
from nx_signed.io._recognising.proposals import Evidence, Proposal, Roles
from nx_signed.io._recognising.votes import vote_lists, vote_sheets

# Among readings with equal evidence, a refusal offers these in this order.
_PROPOSERS: list[tuple[str, Callable[[Table, Options], Iterable[Proposal]]]] = [
    ("edges", sign_columns),
    ("two-mode", vote_sheets),
    ("two-mode", vote_lists),
    ("observations", observations),
    ("edges", edge_lists),
]


class Recognised(NamedTuple):
    plan: Options  # with every role
    roles: Roles  # those of them that set it apart from other readings
    export: str = ""  # the program that wrote the table, if it is known


def all_roles_are_given(grid: Grid, options: Options) -> bool:
    """Whether the options give every role, so that nothing is left to recognise."""
    if None in (options.form, options.skip_lines) or options.header is grid.header is None:
        return False
    ends = [end is not None for end in (options.source, options.target)]
    if options.columns is not None:
        return options.form == "observations" or any(ends)
    titles = table_of(grid, replace(options, header=options.header or grid.header)).columns
    roles = ["sign", "weight"][: 2 if options.form == "edges" else 1]
    named = all(getattr(options, role) != role or role in titles for role in roles)
    return (
        options.form in ("edges", "two-mode") and all(ends) and (named or options.has_sign_columns)
    )


def recognise(grid: Grid, options: Options) -> Recognised:
    """Complete the options, or refuse the table with the readings that it might have."""
    if not len(grid.lines):
        raise BadFile("it holds no rows")
    found: list[Proposal] = []
    if options.form in (None, "matrix") and not options.has_sign_columns:
        found += matrices(grid, options) if options.form or options.source is None else ()
    if options.form == "matrix" and not found:
        raise BadFile("it is not a square matrix: a matrix has as many rows as columns")
    if options.form == "matrix" or any(own.evidence is Evidence.SIGNATURE for own in found):
        chosen = _best_supported(found, True, None)
        return Recognised(replace(options, **chosen.roles | chosen.settle()), {})

    with unnoted() as about_rows:
        layout = layout_of(grid, options)
    given = options
    header = options.header is not False if options.transpose else layout.header
    options = replace(options, header=header, skip_lines=layout.skip_lines, **layout.implied)
    table = table_of(grid, options)
    if options.transpose and total_rows(table.grid):
        raise BadFile("it has a column of totals, which would become a case: delete it")
    export, signed = known_export(table, options) or (None, None)
    found += [signed] if signed else []
    is_known_export = signed is not None and signed.evidence >= Evidence.SIGNATURE
    for form, propose in () if is_known_export else _PROPOSERS:
        wanted = propose is sign_columns or not options.has_sign_columns
        if wanted and options.form in (None, form) and (len(table) or form == "edges"):
            found += () if signed and form != "edges" else propose(table, options)
    chosen = _best_supported(found, options.form is not None, table)
    if chosen.roles["form"] == "matrix":
        return Recognised(replace(given, **chosen.roles | chosen.settle()), {})
    for doubt in about_rows:
        assume(doubt)
    plan = replace(options, **chosen.roles)
    if plan.form == "edges" and plan.target:
        _check_rows_set_aside(table, plan, layout, given)
    program = export.name if export and chosen is signed else ""
    return Recognised(replace(plan, **chosen.settle()), {} if program else chosen.roles, program)


def _best_supported(found: list[Proposal], form_is_given: bool, table: Table | None) -> Proposal:
    found = sorted(found, key=lambda proposal: -proposal.evidence)
    leaders = [own for own in found if own.evidence == found[0].evidence]
    if len(leaders) == 1 and (form_is_given or leaders[0].evidence >= Evidence.SHAPE):
        return leaders[0]
    if table is not None:
        if not found or found[0].roles["form"] != "matrix":  # the rows of a triangle grow
            table.check_widths()
        if not (found or len(table)):
            raise BadFile("it has a header, but no rows")
        if not found or found[0].evidence is Evidence.POSSIBLE:
            _unrecognised(table, found)
    cause = "it can be read in more than one way"
    if found[0].evidence < Evidence.SHAPE or found[0].lacks.startswith("nothing"):
        cause = found[0].lacks
    raise BadFile(cause, fixes=[proposal.roles for proposal in found])


def _unrecognised(table: Table, found: list[Proposal]) -> NoReturn:
    def held(column: Column) -> str:
        kinds = [(column.is_time, "times"), (column.is_signs or column.mostly(CODE), "signs")]
        kinds += [(column.mostly(NUMBER | ANSWER), "numbers"), (not column.filled, "nothing")]
        return next((f"{word}, not names" for fits, word in kinds if fits), "names or text")

    columns = list(table.columns.values())
    said = "; ".join(f"column {column.title!r} holds {held(column)}" for column in columns[:6])
    if len(columns) > 6:
        said += f"; and it has {len(columns) - 6:,} more"
    raise BadFile(
        f"nothing shows that it holds ties, votes or answers: {said}. "
        f"Say what it holds with {argument('form')}, and name its columns with "
        f"{argument('source')}, {argument('target')} and {argument('sign')} "
        f"({argument('sign', None)} if it has no signs), or with {argument('columns')}",
        next(iter(table.lines), None),
        [proposal.roles for proposal in found],
    )


def _check_rows_set_aside(table: Table, plan: Options, layout: Layout, given: Options) -> None:
    """Make sure that no tie was set aside, and that no comment was taken for a tie."""
    grid = table.grid
    above = [line for line in layout.skip_lines if line < next(iter(table.lines), 0)]
    above = [] if given.skip_lines is not None or layout.implied else above[grid.commented_header :]
    if not (above or layout.guessed or grid.marked or grid.hidden):
        return
    sources, targets = (table.names(end, "source") for end in (plan.source, plan.target))
    assert sources and targets
    nodes = sources.names | targets.names
    rows = dict(zip(grid.lines.tolist(), grid.rows(len(layout.skip_lines) + 1)))
    for line in above + ([table.header_line] if layout.guessed else []):
        row = list(filter(None, rows[line]))
        small = any(abs(rough_number(cell)) < 1000 for cell in row[2:4])
        shaped = line in above and small and table.has_header and len(row) == len(table.columns)
        sizes = line in above and len(row) == 3 and all(map(str.isdigit, row))
        if not sizes and (shaped or (len(row) > 1 and not nodes.isdisjoint(row[:2]))):
            raise BadFile(
                f"{shown(row)} is no title or header, since it looks like a tie, but it cannot be "
                "read as one: mend its sign, or start the line with '# '",
                line,
            )
    if layout.guessed and not (len(sources.title) > 2 and are_twins(sources.title, targets.title)):
        assume(
            f"line {table.header_line} was taken as the header: {table.given_titles}; "
            f"{argument('header')} overrides"
        )
    for line in set(grid.marked) - {table.header_line, *layout.skip_lines}:
        name = grid.texts[grid.cells[grid.lines.searchsorted(line), 0]]
        if name[1:] in nodes and name not in targets.names:
            raise BadFile(
                f"{shown(name)} could be a name, or a tie that is commented out: put the name "
                "in quotes, or a space after the mark",
                line,
            )
    for line, name in grid.hidden:
        if name in nodes or (name.lstrip("#% ") not in nodes and line > table.header_line):
            doubt = f"{shown(name)} could start a comment, or be a name"
            if table.has_header or name in nodes:
                raise BadFile(f"{doubt}: put the name in quotes, or delete the line", line)
            assume(f"line {line} was taken as a comment, though {doubt}; quotes make it a name")
            return
