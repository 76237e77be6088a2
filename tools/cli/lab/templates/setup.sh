#!/usr/bin/env bash
# Gradescope runs this once, as it builds the image. It fetches only what is missing, and only into this folder.
set -euo pipefail
cd "$(dirname "$0")"
export PATH="$PWD/node/bin:$PATH"

suitable='const [major, minor] = process.versions.node.split(".").map(Number);
process.exit(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19) ? 0 : 1)'
if ! node -e "$suitable" 2>/dev/null; then
  command -v curl >/dev/null || { apt-get update && apt-get install -y ca-certificates curl; }
  release=v22.12.0
  archive="node-$release-linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/').tar.gz"
  curl -fsSLO "https://nodejs.org/dist/$release/$archive"
  curl -fsSL "https://nodejs.org/dist/$release/SHASUMS256.txt" | grep " $archive\$" | sha256sum --check
  mkdir -p node
  tar -xzf "$archive" -C node --strip-components 1
  rm "$archive"
  hash -r
fi

cd sojourn
# The type checker only explains failures, so grading can do without it.
node -e 'require.resolve("typescript/package.json")' 2>/dev/null || npm install --no-audit --no-fund || true
if ! node -e 'require("oxc-parser")' 2>/dev/null; then
  rm -rf node_modules
  npm install --no-audit --no-fund
  node -e 'require("oxc-parser")'
fi
