"""How well the ties fit any split into sides: proofs, scores and frustration."""

from nx_signed.balance._frustration import (
    FrustrationBounds,
    FrustrationPartition,
    frustration_index,
    frustration_partition,
)
from nx_signed.balance._proof import BalanceProof, balance_proof, is_balanced
from nx_signed.balance._scores import signed_triangles, triangle_balance, walk_balance

__all__ = [
    "BalanceProof",
    "FrustrationBounds",
    "FrustrationPartition",
    "balance_proof",
    "frustration_index",
    "frustration_partition",
    "is_balanced",
    "signed_triangles",
    "triangle_balance",
    "walk_balance",
]
