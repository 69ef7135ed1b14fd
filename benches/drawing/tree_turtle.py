"""The tree's branching in CPython's turtle. TNavigator is flat, opens no window and writes nothing."""

import sys
from turtle import TNavigator

navigator = TNavigator()


def tree(depth: int, size: float) -> int:
    if depth == 0:
        return 0
    navigator.forward(size)
    navigator.left(25)
    segments = 1 + tree(depth - 1, size * 0.7)
    navigator.right(50)
    segments += tree(depth - 1, size * 0.7)
    navigator.left(25)
    navigator.forward(-size)
    return segments


print(tree(int(sys.argv[1]), 100.0))
