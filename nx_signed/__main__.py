"""python -m nx_signed"""

import sys

from nx_signed._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
