"""The values that options take, apart from the code behind them so that --help loads quickly."""

from typing import Literal, get_args

WalkName = Literal["weak", "strong", "srwr"]
TrapRule = Literal["stay", "restart"]
Part = Literal["net", "positive", "negative"]
CommunityMethod = Literal["auto", "spinglass", "louvain", "sponge"]
ClassificationMethod = Literal["auto", "rank"]
ModelName = Literal["signs", "weights", "cohesive"]
ModularityForm = Literal["symmetric", "asymmetric"]
BalanceKind = Literal["strong", "weak"]
DegreeKind = Literal["positive", "negative", "net", "ratio"]
Direction = Literal["all", "in", "out"]
NullModel = Literal["signs", "rewire"]
Layout = Literal["factions", "walk"]
Form = Literal["edges", "matrix", "two-mode", "observations"]
AgreementMethod = Literal["correlation", "share"]
CorrelationMethod = Literal["pearson", "spearman"]
MissingRule = Literal["error", "skip"]

WALK_NAMES = get_args(WalkName)
TRAP_RULES = get_args(TrapRule)
COMMUNITY_METHODS = get_args(CommunityMethod)
CLASSIFICATION_METHODS = get_args(ClassificationMethod)
MODELS = get_args(ModelName)
MODULARITIES = get_args(ModularityForm)
BALANCE_KINDS = get_args(BalanceKind)
DEGREE_KINDS = get_args(DegreeKind)
LAYOUTS = get_args(Layout)
AGREEMENTS = get_args(AgreementMethod)
CORRELATIONS = get_args(CorrelationMethod)
FORMS = get_args(Form)
MISSING_RULES = get_args(MissingRule)

AbsenceRule = Literal["neutral", "unknown"]
ABSENCE_RULES = get_args(AbsenceRule)
PositionMethod = Literal["auto", "sheep"]
POSITION_METHODS = get_args(PositionMethod)
