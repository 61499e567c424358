from reroot.simulation.experiments import Experiment

CENTRE = 0


def normal(rng, n):
    return {("values",): CENTRE + rng.standard_normal(n)}


EXPERIMENTS = (Experiment("normal", normal, 400, chunk=100, seconds=1),)
