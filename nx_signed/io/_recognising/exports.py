"""The tables that well-known programs write, each known by its header."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from nx_signed.io._base.options import Options, as_list
from nx_signed.io._cells.columns import DATE
from nx_signed.io._cells.table import Table, table_of
from nx_signed.io._recognising.codes import CAST_CODES, FEWEST_COLUMNS
from nx_signed.io._recognising.observations import observations, questions
from nx_signed.io._recognising.proposals import Evidence, Proposal, as_runs


class Export(NamedTuple):
    name: str
    signature: str  # a pattern for the titles, in lower case and with commas between them
    # Its options. A column that the file lacks, or that has a single value, is left out of a list.
    roles: Mapping[str, Any]
    metadata: str = ""  # a pattern for the titles, or the questions, that are no items or variables
    extra_rows: str = "$^"  # a pattern for the first cell of a row that belongs to the header
    no_answers: tuple[str, str] = ("", "")  # a title, and a pattern for its cell in a row to skip
    evidence: Evidence = Evidence.SIGNATURE
    shown_as: str = ""  # the attribute by which the commands name the actors


_VOTES, _SURVEY = {"form": "two-mode"}, {"form": "observations"}
# Voteview's tables of members give each party as one of these codes.
VOTEVIEW_PARTIES = {100: "Democrat", 200: "Republican", 328: "Independent"}

EXPORTS = [
    Export(
        "Voteview's votes",
        r"(?=.*\brollnumber\b)(?=.*\bicpsr\b).*\bcast_code\b",
        _VOTES
        | {"source": "icpsr", "target": ["congress", "chamber", "rollnumber"], "sign": "cast_code"}
        | {"signs": CAST_CODES},
        shown_as="bioname",
    ),
    Export(
        "Voteview's .ord",
        r"congress,icpsr,state_icpsr,district_code,state,party_code,occupancy,last_means,name,",
        _VOTES | {"source": "icpsr", "signs": CAST_CODES},
        metadata=r"\D+",
        shown_as="name",
    ),
    Export(
        "Polis's participants and votes",
        r"participant,(xid,)?group-id,n-comments,n-votes,",
        _VOTES | {"source": "participant"},
        metadata=r"\D+",
    ),
    Export(
        "Polis's votes",
        r"timestamp,(datetime,)?comment-id,voter-id,vote\b",
        _VOTES
        | {"source": "voter-id", "target": "comment-id", "sign": "vote", "ordered_by": "timestamp"},
    ),
    Export(
        "Qualtrics",
        r"(?=.*\bstart ?date\b)(?=.*\bend ?date\b).*\b(response ?id|finished|progress)\b"
        r"|v1,v2,v3,v4,v5,v6,v7,v8,v9,v10,.*\nresponseid,",
        _SURVEY | {"signs": {-99: None}},
        metadata=r"status|progress|duration.*|finished|location.*|recipient.*|external.*"
        r"|q_\w+|sc\d+|.*(_text|_do(_.*)?|_nps_group|display order.*)"
        r"|.*((first|last) click|page submit|click count)",
        extra_rows=r"\{['\"]ImportId",
        no_answers=("status", r".*(preview|spam|test).*|1|2|8|9|12|17"),
    ),
    Export(
        "Google Forms",
        r"(timestamp|horodateur|zeitstempel|marca temporal|carimbo de data/hora"
        r"|informazioni cronologiche),",
        _SURVEY,
        metadata=r"(total )?score|.* \[(score|feedback)\]",
        evidence=Evidence.CODES,  # other tables begin with a timestamp too
    ),
]


def export_named(name: str) -> Export | None:
    return next((export for export in EXPORTS if export.name == name), None)


def known_export(table: Table, options: Options) -> tuple[Export, Proposal] | None:
    """The program that wrote this table, unless the user's options say to read it another way."""
    if not table.has_header or not len(table) or options.has_sign_columns or options.transpose:
        return None
    top = [",".join(table.given_titles), ",".join(c.texts[c.at[0]] for c in table.columns.values())]
    for export in EXPORTS:
        given, roles = options.given(), dict(export.roles)
        told = {role: given[role] for role in ("form", "source", "target", "sign") if role in given}
        agrees = all(value in as_list(roles.get(role)) for role, value in told.items())
        agrees &= not (options.form and export.evidence < Evidence.SIGNATURE)
        if agrees and re.match(export.signature, "\n".join(top).lower()):
            found = _proposal(export, table, options)
            return found and (export, found)
    return None


def _proposal(export: Export, table: Table, options: Options) -> Proposal | None:
    roles, first = dict(export.roles), next(iter(table.columns.values()))
    extra = [re.match(export.extra_rows, text) is not None for text in first.texts]
    skipped = {*(options.skip_lines or ()), *table.lines[first.spread(extra)].tolist()}
    for title, column in table.columns.items():
        if title.lower() == export.no_answers[0]:
            marked = [bool(re.fullmatch(export.no_answers[1], own.lower())) for own in column.texts]
            skipped |= set(table.lines[column.spread(marked)].tolist())
    present = {text for column in table.columns.values() for text in column.texts[:100]}
    used = {k: v for k, v in roles.pop("signs", {}).items() if {f"{k}", f"{k}.0"} & present}
    roles |= {"skip_lines": sorted(skipped), "signs": {**used, **(options.signs or {})} or None}
    options = replace(options, skip_lines=roles["skip_lines"], signs=roles["signs"])
    table = table_of(table.grid, options)
    if isinstance(parts := options.target or roles.get("target"), list):
        columns = {title.lower(): column for title, column in table.columns.items()}
        varying = [part for part in parts[:-1] if part in columns and columns[part].texts[1:]]
        roles["target"] = [*varying, parts[-1]] if varying else parts[-1]
    elif options.target:
        roles["target"] = options.target
    if not export.metadata or not len(table):
        return Proposal(export.evidence, roles)
    # Qualtrics has the text of each question under its code.
    texts = (
        [table.grid.texts[cell] for cell in table.first_row()]
        if not first.meanings[first.texts[0]][0]
        else []
    )
    free = [
        column
        for column in table.columns.values()
        if not any(
            re.fullmatch(export.metadata, text.lower())
            for text in [column.title, *texts[column.place : column.place + 1]]
        )
    ]
    if roles["form"] == "two-mode":
        return Proposal(
            export.evidence, roles | {"columns": options.columns or as_runs(table, free)}
        )
    asked = options.columns or as_runs(table, chosen := questions(table, free, texts))
    weak = export.evidence < Evidence.SIGNATURE
    if not options.columns and weak and (len(chosen) < FEWEST_COLUMNS or not first.mostly(DATE)):
        return None
    found = next(observations(table, replace(options, columns=asked)))
    return Proposal(export.evidence, roles | {"columns": asked}, settle=found.settle)
