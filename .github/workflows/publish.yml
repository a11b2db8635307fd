name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  checks:
    uses: ./.github/workflows/checks.yml

  pypi:
    needs: checks
    runs-on: ubuntu-latest
    environment: pypi
    permissions:
      id-token: write # trusted publishing, which needs no stored token
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: package-build
          path: dist
      - name: Check that the tag names the version that was built
        run: test -f "dist/nx_signed-${GITHUB_REF_NAME#v}.tar.gz"
      - uses: pypa/gh-action-pypi-publish@release/v1
