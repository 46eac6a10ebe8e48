name: Test, build and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    env:
      HEMODELS_REPOSITORY: ${{ github.server_url }}/${{ github.repository }}
    steps:
      - uses: actions/checkout@v7
        with:
          # `make test-released` reads an earlier commit.
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          # The last is the default, and Binder's. The other is Colab's.
          python-version: |
            3.13
            3.11
          cache: pip
      - run: bash .ci/run
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    if: github.event_name != 'pull_request' && github.ref == 'refs/heads/main'
    needs: build
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: github-pages
          path: _build/html
      - name: Publish the notebooks that the Colab button opens
        run: |
          tar --extract --file _build/html/artifact.tar --directory _build/html
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          bash tools/publish_notebooks.sh _build/html
      - id: deployment
        uses: actions/deploy-pages@v5
