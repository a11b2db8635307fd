"""Groups of nodes: factions, their levels, blockmodels, polarised sides, and positions."""

from nx_signed.community._blockmodel import Blockmodel, signed_blockmodel
from nx_signed.community._classification import classify_nodes
from nx_signed.community._communities import signed_communities
from nx_signed.community._dividing import dividing_items
from nx_signed.community._levels import Level, community_levels
from nx_signed.community._modularity import signed_modularity
from nx_signed.community._partitions import adjusted_rand_index
from nx_signed.community._polarity import polarity, polarized_communities
from nx_signed.community._positions import signed_positions
from nx_signed.community._summary import CommunitySummary, community_confidence, community_summary

__all__ = [
    "Blockmodel",
    "CommunitySummary",
    "Level",
    "adjusted_rand_index",
    "classify_nodes",
    "community_confidence",
    "community_levels",
    "community_summary",
    "dividing_items",
    "polarity",
    "polarized_communities",
    "signed_blockmodel",
    "signed_communities",
    "signed_modularity",
    "signed_positions",
]
