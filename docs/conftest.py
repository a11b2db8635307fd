"""The examples in these pages run as tests. One page needs gensim, which lags behind Python."""

from importlib.util import find_spec

collect_ignore = [] if find_spec("gensim") else ["other-tools.md"]
