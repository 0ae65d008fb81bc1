#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"
export DEBIAN_FRONTEND=noninteractive
umask 022

# The libraries lie outside source/, which students' code cannot enter.
if ! python3 -m venv ../venv; then
    apt-get update -qq
    apt-get install -y -qq python3-venv
    python3 -m venv --clear ../venv
fi
../venv/bin/python -m pip install --quiet --requirement requirements.txt
dpkg -s HOST_PACKAGE >/dev/null 2>&1 || { INSTALL_HOST; }
