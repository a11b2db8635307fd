"""Two small signed networks from fieldwork, with the factions that their observers drew."""

import networkx as nx

# Each tie once: its first end, then that end's friends and foes.
_TRIBE_TIES = {
    "Gavev": ("Kotun, Nagad, Gama", "Ove, Alika, Nagam, Gahuk, Asaro"),
    "Kotun": ("Nagad, Gama", "Ove, Nagam, Gahuk, Notoh, Kohik"),
    "Ove": ("Alika, Gahuk, Masil, Ukudz", ""),
    "Alika": ("Ukudz", ""),
    "Nagam": ("Masil, Notoh, Seuve", "Nagad, Gama"),
    "Gahuk": ("Masil, Ukudz, Geham, Asaro", "Notoh, Uheto, Gama"),
    "Masil": ("Ukudz, Geham, Asaro, Uheto", ""),
    "Ukudz": ("Geham, Asaro", "Seuve"),
    "Notoh": ("Kohik, Uheto", "Geham, Nagad"),
    "Kohik": ("Uheto", "Geham, Nagad"),
    "Geham": ("Asaro", "Uheto, Nagad, Gama"),
    "Asaro": ("", "Seuve, Nagad, Gama"),
    "Uheto": ("Seuve", "Nagad, Gama"),
    "Seuve": ("", "Gama"),
    "Nagad": ("Gama", ""),
}
_TRIBES = (
    "Gavev, Kotun, Ove, Alika, Nagam, Gahuk, Masil, Ukudz, Notoh, Kohik, Geham, Asaro, Uheto, "
    "Seuve, Nagad, Gama"
)
_TRIBE_FACTIONS = {
    0: "Gavev, Kotun, Nagad, Gama",
    1: "Ove, Alika, Gahuk, Masil, Ukudz, Geham, Asaro",
    2: "Nagam, Notoh, Kohik, Uheto, Seuve",
}
_NOVICE_TIES = {
    "John Bosco": ("Gregory, Basil, Winfrid, Hugh", "Mark"),
    "Gregory": ("Mark, Boniface, Albert", "Peter, Victor, Louis, Amand"),
    "Basil": ("", "Peter, Berthold, Ambrose"),
    "Peter": ("Bonaventure, Berthold, Victor, Ramuald", "Mark, Hugh, Albert"),
    "Berthold": ("", "Elias"),
    "Victor": ("Ambrose, Louis", "Simplicius"),
    "Amand": ("Simplicius", "Boniface"),
    "Elias": ("Simplicius", ""),
}
_NOVICE_FACTIONS = {
    "Young Turks": "John Bosco, Gregory, Mark, Winfrid, Hugh, Boniface, Albert",
    "Loyal Opposition": "Peter, Bonaventure, Berthold, Ambrose, Louis",
    "Outcasts": "Basil, Elias, Simplicius",
    "Interstitial": "Victor, Ramuald, Amand",
}


def highland_tribes_graph() -> nx.Graph:
    """The 29 alliances and 29 enmities among 16 tribes of the New Guinea highlands.

    Edges have ``sign``. Nodes have ``faction``: 0, 1 or 2.

    Returns
    -------
    nx.Graph
        A new one at each call.

    See Also
    --------
    sampson_monastery_graph, signed_sbm

    References
    ----------
    Ties: K. E. Read, "Cultures of the Central Highlands, New Guinea" (1954).
    Factions: P. Hage and F. Harary (1983).

    Examples
    --------
    >>> import nx_signed
    >>> print(nx_signed.highland_tribes_graph())
    Graph named 'Highland tribes' with 16 nodes and 58 edges
    """
    return _graph("Highland tribes", _TRIBES, _TRIBE_FACTIONS, _TRIBE_TIES)


def sampson_monastery_graph() -> nx.Graph:
    """Whom each of 18 novices liked most and least at Sampson's time T4, direction dropped.

    Edges have ``sign``. Nodes have ``faction``: the name of one of Sampson's four groups.

    Returns
    -------
    nx.Graph
        A new one at each call.

    See Also
    --------
    highland_tribes_graph, signed_sbm

    References
    ----------
    S. F. Sampson, "A Novitiate in a Period of Change" (1968), as coded by W. de Nooy.

    Examples
    --------
    >>> import nx_signed
    >>> nx_signed.sampson_monastery_graph().nodes["Basil"]
    {'faction': 'Outcasts'}
    """
    novices = ", ".join(_NOVICE_FACTIONS.values())
    return _graph("Sampson's monastery", novices, _NOVICE_FACTIONS, _NOVICE_TIES)


def _graph(name: str, nodes: str, factions: dict, ties: dict[str, tuple[str, str]]) -> nx.Graph:
    G = nx.Graph(name=name)
    G.add_nodes_from(nodes.split(", "))
    for faction, members in factions.items():
        G.add_nodes_from(members.split(", "), faction=faction)
    for node, sides in ties.items():
        for sign, others in zip((1, -1), sides):
            G.add_edges_from(((node, other) for other in others.split(", ") if other), sign=sign)
    return G
