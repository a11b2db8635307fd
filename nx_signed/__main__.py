"""python -m nx_signed"""

import sys

from nx_signed._cli.program import program

if __name__ == "__main__":
    sys.exit(program())
