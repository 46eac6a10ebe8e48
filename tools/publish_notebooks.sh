#!/usr/bin/env bash
# Replace the branch colab-notebooks of the remote "origin" with the notebooks of a built site.
# Colab opens notebooks from a GitHub branch, but not from a website.
set -euo pipefail

notebooks=${1:?give the folder of the built site, such as _build/html}/_sources
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
repository=$(git rev-parse --absolute-git-dir)

# An index of its own leaves the checkout as it is.
export GIT_INDEX_FILE=$scratch/index
git -C "$notebooks" --git-dir="$repository" --work-tree=. add --force -- '*.ipynb'
commit=$(git commit-tree "$(git write-tree)" -m "Publish the notebooks of $(git rev-parse HEAD)")
git push --force origin "$commit:refs/heads/colab-notebooks"
