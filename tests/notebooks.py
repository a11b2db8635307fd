"""Runs every notebook: python -m tests.notebooks"""

from pathlib import Path

if __name__ == "__main__":
    import nbclient
    import nbformat

    for path in sorted(Path(__file__).parent.parent.glob("docs/notebooks/*.ipynb")):
        print(path.name, flush=True)
        nbclient.execute(nbformat.read(path, 4), cwd=path.parent)
