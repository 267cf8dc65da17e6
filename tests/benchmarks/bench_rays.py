"""Ray tracing must keep up with a slider."""

from measure import Measure, best_time

from shiplib.waves.rays import BowFlow, trace_rays


def run() -> list[Measure]:
    bow = BowFlow(entrance_angle_deg=21, beam=56.2, draught=14.5)
    cases = {"bare bow": bow, "bow and bulb": bow.replace(bulb_radius=5.7, bulb_depth=5.8)}
    trace_rays(bow, count=1)
    return [
        Measure(
            f"200 rays with reflections and caustics, {name}",
            1000 * best_time(lambda flow=flow: trace_rays(flow, count=200)),
            100,
            "ms",
        )
        for name, flow in cases.items()
    ]
