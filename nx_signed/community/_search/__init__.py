"""The searches for a partition. They differ in what they can be asked to make highest.

- `maximising` takes any sum over the pairs within groups, and chooses the number of groups itself.
  Modularity is such a sum. So are weak frustration and the default blockmodel, with the sign
  turned.
- `annealing` takes a sum over all pairs, by a k × k pattern of signs, for a given k. It serves
  frustration with at most k groups, and every blockmodel.
"""
