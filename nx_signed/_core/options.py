"""The values that options take, apart from the code behind them so that --help loads quickly."""

WALK_NAMES = ("weak", "strong", "srwr")
TRAP_RULES = ("stay", "restart")
COMMUNITY_METHODS = ("auto", "spinglass", "louvain", "sponge")
CLASSIFICATION_METHODS = ("auto", "rank")
MODELS = ("signs", "weights", "cohesive")
LAYOUTS = ("factions", "walk")
FORMS = ("edges", "matrix")
MISSING_RULES = ("error", "skip")
MODULARITIES = ("symmetric", "asymmetric")
