"""The searches for a partition. They differ in what they can be asked to make highest.

- `maximising` takes any sum over the pairs within groups, and chooses the number of groups itself.
  Modularity is such a sum. So are weak frustration and the default blockmodel, with the sign
  turned. It runs `leiden` on a sparse network and `dense` on a table, from a `mean_field` start.
- `annealing` takes a sum over all pairs, by a k × k pattern of signs, for a given k. It serves
  frustration with at most k groups, and every blockmodel. `exhaustive` proves small cases.
- `sides` takes the polarity, which is a ratio and not a sum, and lets nodes stay neutral.
"""
