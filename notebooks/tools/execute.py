"""Executes the notebook named on the command line with nbclient, and prints it with its new outputs."""

import sys

import nbformat
from nbclient import NotebookClient

notebook = nbformat.read(sys.argv[1], as_version=4)
# A cell's error stays in the notebook, where the caller finds it with the other faults.
NotebookClient(notebook, kernel_name="deno", timeout=600, record_timing=False, allow_errors=True).execute()
sys.stdout.buffer.write(nbformat.writes(notebook).encode() + b"\n")
