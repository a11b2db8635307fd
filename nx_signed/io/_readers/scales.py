"""The numbers that answers in words, such as "strongly agree", stand for."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from nx_signed.io._cells.columns import ANSWER, NUMBER, Column
from nx_signed.io._cells.values import cell_key
from nx_signed.io._cells.words import Scale, answer_spelling, words


def answer_values(
    columns: Sequence[Column], centred: bool = False
) -> dict[Column, dict[str, float]]:
    """For each column, the value of each stock answer: its rank among the steps that were offered.

    Nobody may have chosen some step of a question, so a column takes the steps of the fullest
    columns that have all of its own. With `centred`, an opposed scale has its middle at 0.
    """
    scales, found = words().scales, {}
    by_scale: dict[int, dict[Column, dict[str, int]]] = defaultdict(dict)
    for column in columns:
        worded = column.of_kind(ANSWER) & ~column.of_kind(NUMBER)
        texts = [t for t, is_word in zip(column.texts, worded) if is_word]
        spelt = {
            t: answer_spelling(t) for t in texts if cell_key(t) not in column.meanings.own_words
        }
        # An answer that carries its own number, as "5 - very much" does, needs no scale.
        found[column] = {t: column.meanings[t][1] for t in spelt if any(map(str.isdigit, t))}
        known = [sum(word in scale.steps for word in spelt.values()) for scale in scales]
        if max(known) and not (column.of_kind(NUMBER) & ~column.of_kind(ANSWER)).any():
            steps = scales[best := known.index(max(known))].steps
            by_scale[best][column] = {t: steps[word] for t, word in spelt.items() if word in steps}
    for place, steps_of in by_scale.items():
        offered = Counter(_mirrored(set(own.values()), scales[place]) for own in steps_of.values())
        for column, own in steps_of.items():
            fitting = (steps for steps in offered if set(steps) >= set(own.values()))
            ranked = max(fitting, key=lambda steps: (len(steps), offered[steps], steps))
            if not centred:
                found[column] |= {text: ranked.index(step) + 1.0 for text, step in own.items()}
            elif scales[place].opposed:
                for text, step in own.items():
                    nearer = sum(0 < other / (step or 1) <= 1 for other in ranked)
                    found[column][text] = float(nearer if step > 0 else -nearer * bool(step))
    return found


def _mirrored(steps: set[int], scale: Scale) -> tuple[int, ...]:
    """An opposed scale offered as many steps on one side as on the other."""
    uneven = sum(step > 0 for step in steps) != sum(step < 0 for step in steps)
    return tuple(sorted(steps | {-step for step in steps} if scale.opposed and uneven else steps))
