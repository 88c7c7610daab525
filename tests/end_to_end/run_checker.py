"""Runs the independent checker, which is written for Shapely 1, under Shapely 2 as well.

Usage: run_checker.py CHECKER ARGUMENT...
"""

import runpy
import sys

import shapely
from shapely.strtree import STRtree

if int(shapely.__version__.split(".")[0]) >= 2:
    # A query now returns indices, where it used to return the geometries.
    indices = STRtree.query
    STRtree.query = lambda tree, shape: list(tree.geometries.take(indices(tree, shape)))

del sys.argv[0]
runpy.run_path(sys.argv[0], run_name="__main__")
