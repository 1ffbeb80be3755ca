"""Time one workload in PyFstat and print the result as one line of JSON.

Usage: python pyfstat_driver.py <case folder> <workload> [--threads N]

The case folder holds SFT files, and case.json or candidate.csv. Searches are timed
with the loading of their data; the template workloads give seconds per template once
it is loaded.
"""

import argparse
import contextlib
import csv
import json
import logging
import math
import os
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import lalpulsar
import numpy as np

logging.disable(logging.CRITICAL)  # first, because importing PyFstat already logs

import pyfstat  # noqa: E402

DAY = 86400
TEMPLATES = 5000
GRID_SIDE = 20
MCMC_STEPS = 250
BAYES_STEPS = 150
PROPOSALS = 300_000
TIMED_STEPS = 4  # of 300 proposals each
LADDER_SEGMENTS = (500, 125, 30, 8, 2)
LADDER_PROPOSALS, LADDER_TIMED = 3 * 100 * 200, 30  # on each rung
FREQUENCIES, SPIN_DOWNS = 200_000, 50
SKY_STEP = 1e-9  # radians: any change makes LALPulsar recompute its sky buffers

Result = dict[str, float]


@dataclass(frozen=True)
class Case:
    sft: str
    signal: dict[str, Any]
    sqrt_sn: float
    start: int
    end: int

    @staticmethod
    def load(folder: Path) -> "Case":
        if (folder / "case.json").exists():
            facts = json.loads((folder / "case.json").read_text(encoding="utf-8"))
        else:
            text = (folder / "candidate.csv").read_text(encoding="utf-8")
            row = next(csv.DictReader(text.splitlines()))
            numbers = {k: float(v) for k, v in row.items() if k != "Name"}
            facts = {"Signal": numbers, "SqrtSn": [0.0]}
        sft = str(folder / "*.sft")
        catalog = lalpulsar.SFTdataFind(sft, None)
        first, last = catalog.data[0].header, catalog.data[-1].header
        end = int(last.epoch) + round(1 / last.deltaF)
        return Case(sft, facts["Signal"], facts["SqrtSn"][0], int(first.epoch), end)

    def data(self) -> dict[str, Any]:
        return {
            "sftfilepattern": self.sft,
            "tref": self.signal["ReferenceTime"],
            "minStartTime": self.start,
            "maxStartTime": self.end,
        }

    def point(self) -> dict[str, float]:
        names = ("F0", "F1", "F2", "Alpha", "Delta")
        return {name: float(self.signal.get(name, 0)) for name in names}

    def prior(self, glitch: bool) -> dict[str, list[float]]:
        """The paper's priors, as [low, high] or as [value] for a fixed parameter."""
        ranges = {name: [value] for name, value in self.point().items()}
        for name, reach in (("F0", 4e-6), ("F1", 1.8e-12)):
            ranges[name] = [self.signal[name] - reach, self.signal[name] + reach]
        if glitch:
            ranges["delta_F0"] = [0.0, 5e-5]
            ranges["delta_F1"] = [0.0]
            ranges["tglitch"] = [self.start + 5 * DAY, self.start + 45 * DAY]
        return ranges


def template(case: Case, moving: bool) -> Result:
    search = pyfstat.ComputeFstat(**case.data(), search_ranges=case.prior(False))
    f0, f1, f2, alpha, delta = case.point().values()
    two_f = search.get_fullycoherent_twoF(f0, f1, f2, alpha, delta)
    alphas = [alpha + (SKY_STEP * (i + 1) if moving else 0) for i in range(TEMPLATES)]

    began = time.perf_counter()
    for value in alphas:
        search.get_fullycoherent_twoF(f0, f1, f2, value, delta)
    through_pyfstat = (time.perf_counter() - began) / TEMPLATES

    # LALPulsar's own clock covers only its C code. It reports a mean over all calls.
    options = lalpulsar.FstatOptionalArgs(lalpulsar.FstatOptionalArgsDefaults)
    options.collectTiming = True
    tables = lalpulsar.InitBarycenter(search.earth_ephem, search.sun_ephem)
    band = search.minCoverFreq, search.maxCoverFreq
    loaded = lalpulsar.CreateFstatInput(search.SFTCatalog, *band, 0, tables, options)
    point, values = search.PulsarDopplerParams, lalpulsar.FstatResults()
    for value in alphas:
        point.Alpha = value
        lalpulsar.ComputeFstat(values, loaded, point, 1, lalpulsar.FSTATQ_2F)
    clock = lalpulsar.FstatTimingGeneric()
    lalpulsar.GetFstatTiming(loaded, clock, lalpulsar.FstatTimingModel())
    return {
        "seconds": clock.tauF_eff,
        "secondsThroughPyFstat": through_pyfstat,
        "twoF": two_f,
    }


def sample(case: Case, glitch: bool, steps: int, **ladder: float) -> Any:
    prior = {
        name: r[0] if len(r) == 1 else {"type": "unif", "lower": r[0], "upper": r[1]}
        for name, r in case.prior(glitch).items()
    }
    settings = {"theta_prior": prior, "nsteps": [steps, steps], **case.data(), **ladder}
    if glitch:
        search = pyfstat.MCMCGlitchSearch(label="glitch", nglitch=1, **settings)
    else:
        search = pyfstat.MCMCSemiCoherentSearch(label="standard", nsegs=2, **settings)
    search.run(
        save_pickle=False, export_samples=False, save_loudest=False, plot_walkers=False
    )
    return search


def mcmc(case: Case) -> Result:
    search = sample(case, True, MCMC_STEPS, ntemps=3, nwalkers=100, log10beta_min=-0.5)
    return {"twoF": float(search.get_max_twoF()[1])}


def bayes(case: Case) -> Result:
    ladder = {"ntemps": 16, "nwalkers": 50, "log10beta_min": -3}
    (glitch, glitch_error), (standard, standard_error) = (
        sample(case, model, BAYES_STEPS, **ladder).compute_evidence()
        for model in (True, False)
    )
    return {
        "lnB": math.log(10) * (glitch - standard),
        "lnBError": math.log(10) * math.hypot(glitch_error, standard_error),
    }


def grid(case: Case) -> Result:
    # The point count is rounded down, so the step is a little short of the spacing.
    axes = {
        name + "s": r if len(r) == 1 else [*r, (r[1] - r[0]) / (GRID_SIDE - 0.5)]
        for name, r in case.prior(True).items()
    }
    search = pyfstat.GridGlitchSearch(label="grid", **case.data(), **axes)

    # PyFstat 2.4.0 computes the glitch statistic but tabulates a coherent 2F instead.
    statistic = search.search.get_det_stat
    values: list[float] = []

    def record(*point: float) -> float:
        values.append(statistic(*point))
        return values[-1]

    search.search.get_det_stat = record
    search.run(return_data=True)
    return {"twoF": float(max(values)), "points": len(values)}


def outlier_mcmc(case: Case) -> Result:
    """A coherent MCMC over three stated errors, scaled up from its first steps."""
    names = {name: name for name in case.point()}
    binary = "OrbitAsini" in case.signal
    if binary:
        names |= {"asini": "OrbitAsini", "period": "OrbitPeriod", "tp": "OrbitTp"}
        names |= {"ecc": "OrbitEccentricity", "argp": "OrbitArgp"}
    prior: dict[str, Any] = {}
    for theirs, ours in names.items():
        value, error = case.signal.get(ours, 0.0), case.signal.get(ours + "_err", 0)
        ends = {"lower": value - 3 * error, "upper": value + 3 * error}
        prior[theirs] = {"type": "unif", **ends} if error else value

    began = time.perf_counter()
    search = pyfstat.MCMCSearch(
        label="outlier",
        theta_prior=prior,
        nsteps=[TIMED_STEPS],
        ntemps=3,
        nwalkers=100,
        log10beta_min=-0.5,
        binary=binary,
        **case.data(),
    )
    search._initiate_search_object()
    loading = time.perf_counter() - began

    # Early in a chain more proposals leave the prior, and cost nothing, than later.
    # Taking their share from here errs in PyFstat's favour.
    statistic, times = search.search.get_det_stat, []

    def record(*point: Any, **named: Any) -> float:
        began = time.perf_counter()
        value = statistic(*point, **named)
        times.append(time.perf_counter() - began)
        return value

    search.search.get_det_stat = record
    search._initiate_search_object = lambda: None
    search.run(
        save_pickle=False, export_samples=False, save_loudest=False, plot_walkers=False
    )
    share = (len(times) - 300) / (300 * TIMED_STEPS)
    per_template = float(np.median(times))
    return {
        "seconds": loading + PROPOSALS * share * per_template,
        "secondsPerTemplate": per_template,
        "shareInsidePrior": share,
    }


def outlier_ladder(case: Case) -> Result:
    """The CPU time of a ladder for an all-sky outlier, scaled up from a few a rung."""
    point, seconds = case.point(), 0.0
    data = {k: v for k, v in case.data().items() if k != "outdir"}
    reach = 2e-4 * point["F0"] + abs(point["F1"]) * (case.end - case.start) + 0.01
    for segments in LADDER_SEGMENTS:
        search = pyfstat.SemiCoherentSearch(
            label="ladder",
            outdir=".",
            nsegs=segments,
            minCoverFreq=point["F0"] - reach / 2 - 0.01,
            maxCoverFreq=point["F0"] + reach / 2 + 0.01,
            **data,
        )
        began = time.process_time()
        for step in range(LADDER_TIMED):
            search.get_det_stat(**point | {"Alpha": point["Alpha"] + step * SKY_STEP})
        seconds += (time.process_time() - began) / LADDER_TIMED * LADDER_PROPOSALS
    return {"seconds": seconds, "proposals": LADDER_PROPOSALS * len(LADDER_SEGMENTS)}


def resampled_grid(case: Case) -> Result:
    """LALSuite's FFT method, called directly, with the better length of FFT."""
    span = case.end - case.start
    step, slope_step = 0.5 / span, 1 / span**2
    f0, f1, _, alpha, delta = case.point().values()
    point = lalpulsar.PulsarDopplerParams()
    point.Alpha, point.Delta = alpha, delta
    point.refTime = case.signal["ReferenceTime"]
    lowest = np.zeros(lalpulsar.PULSAR_MAX_SPINS)
    lowest[0] = f0 - step * (FREQUENCIES - 1) / 2
    lowest[1] = f1 - slope_step * (SPIN_DOWNS - 1) / 2
    spins = lalpulsar.PulsarSpinRange()
    spins.refTime, spins.fkdot = point.refTime, lowest
    spins.fkdotBand[:2] = step * FREQUENCIES, slope_step * SPIN_DOWNS
    band = lalpulsar.CWSignalCoveringBand(case.start, case.end, spins, 0, 0, 0)
    tables = lalpulsar.InitBarycenter(*pyfstat.utils.get_ephemeris_files())
    options = lalpulsar.FstatOptionalArgs(lalpulsar.FstatOptionalArgsDefaults)
    options.FstatMethod = lalpulsar.FMETHOD_RESAMP_BEST

    # Measuring for the best FFT plan would take longer than the search.
    os.environ["LAL_FSTAT_FFT_PLAN_MODE"] = "ESTIMATE"
    runs = []
    for power_of_two in (True, False):
        options.resampFFTPowerOf2 = power_of_two
        began, loudest = time.perf_counter(), 0.0
        catalog = lalpulsar.SFTdataFind(case.sft, None)
        loaded = lalpulsar.CreateFstatInput(catalog, *band, step, tables, options)
        values = lalpulsar.FstatResults()
        for row in range(SPIN_DOWNS):
            point.fkdot = lowest
            point.fkdot[1] += row * slope_step
            lalpulsar.ComputeFstat(
                values, loaded, point, FREQUENCIES, lalpulsar.FSTATQ_2F
            )
            loudest = max(loudest, float(values.twoF.max()))
        runs.append(time.perf_counter() - began)
    return {"seconds": min(runs), "twoF": loudest}


def transient_map(case: Case) -> Result:
    """481 starts by 385 durations."""
    search = pyfstat.ComputeFstat(
        **case.data(),
        search_ranges={name: [value] for name, value in case.point().items()},
        transientWindowType="exp",
        t0Band=10 * DAY,
        tauMin=DAY // 2,
        tauBand=8 * DAY,
        dt0=1800,
        dtau=1800,
    )
    began = time.perf_counter()
    two_f = search.get_det_stat(*case.point().values())
    return {"secondsForMap": time.perf_counter() - began, "twoF": float(two_f)}


def simulate(case: Case) -> Result:
    signal, glitches = case.signal, case.signal["Glitches"]
    jumps = {
        "dtglitch": [g["Time"] - case.start for g in glitches],
        "delta_F0": [g["DeltaF0"] for g in glitches],
        "delta_F1": [g["DeltaF1"] for g in glitches],
        "delta_F2": [0.0] * len(glitches),
        "delta_phi": [0.0] * len(glitches),
    }
    pyfstat.GlitchWriter(
        label="simulated",
        detectors="H1",
        sqrtSX=case.sqrt_sn,
        randSeed=1,
        tstart=case.start,
        duration=case.end - case.start,
        tref=signal["ReferenceTime"],
        h0=signal["H0"],
        cosi=signal["CosIota"],
        psi=signal["Psi"],
        phi=signal["Phi0"],
        **case.point(),
        **(jumps if glitches else {}),
    ).make_data()
    return {}


WORKLOADS: dict[str, Callable[[Case], Result]] = {
    "template-fixed": lambda case: template(case, moving=False),
    "template-moving": lambda case: template(case, moving=True),
    "mcmc": mcmc,
    "grid": grid,
    "simulate": simulate,
    "bayes": bayes,
    "outlier-mcmc": outlier_mcmc,
    "outlier-ladder": outlier_ladder,
    "resampled-grid": resampled_grid,
    "transient-map": transient_map,
}


def measure(folder: Path, workload: Callable[[Case], Result]) -> Result:
    case = Case.load(folder.resolve())
    np.random.seed(1)
    with (
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(scratch),
        open(os.devnull, "w", encoding="utf-8") as sink,
        contextlib.redirect_stderr(sink),  # progress bars
    ):
        began = time.perf_counter()
        result = workload(case)
        return {"seconds": time.perf_counter() - began} | result


def main() -> None:
    parser = argparse.ArgumentParser(description="Time one workload in PyFstat.")
    parser.add_argument("case", type=Path, help="folder with the SFTs and the source")
    parser.add_argument("workload", choices=["probe", *WORKLOADS])
    parser.add_argument(
        "--threads", type=int, help="no effect: PyFstat runs these on one core"
    )
    arguments = parser.parse_args()
    result: Result = {"seconds": 0.0}
    if arguments.workload != "probe":
        result = measure(arguments.case, WORKLOADS[arguments.workload])
    version = f"PyFstat {pyfstat.__version__}, LALPulsar {lalpulsar.__version__}"
    print(json.dumps({**result, "version": version}))


if __name__ == "__main__":
    main()
