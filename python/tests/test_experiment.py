"""Experiments give the same runs wherever their shards run."""

import os
import signal
from concurrent.futures import Executor, ProcessPoolExecutor
from multiprocessing import get_context

import pytest
from distributed import Client, LocalCluster

import saturint
from saturint import Experiment

SPEC = """
strategies = ["sequential", "saturate"]
orders = ["default", "shuffle:1"]
problems = { generator = "rational", count = 6, max-exponent = 2 }
"""


def untimed(results):
    return [run | {"seconds": None} for run in results.runs]


@pytest.fixture(scope="module")
def experiment():
    return Experiment.parse(SPEC)


@pytest.fixture(scope="module")
def local(experiment):
    return experiment.run()


def test_results(experiment, local):
    assert len(local.runs) == len(experiment) == 24
    assert local.summaries[0]["solved"] == 6
    assert "| saturate" in local._repr_markdown_()
    assert local.charts["size"].startswith("<svg")


def test_a_directory_that_was_written_is_not_run_again(experiment, local, tmp_path):
    local.write(tmp_path / "results")
    assert experiment.run_into(tmp_path / "results").runs == local.runs


def test_shards_need_no_files(tmp_path):
    (tmp_path / "problems.txt").write_text("1/x\nx^x\n")
    (tmp_path / "spec.toml").write_text('problems = { file = "problems.txt" }')
    experiment = Experiment.open(tmp_path / "spec.toml")
    (tmp_path / "problems.txt").unlink()
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert [run["solved"] for run in experiment.run_on(pool).runs] == [True, False]


def test_bad_input_names_its_cause(experiment, local):
    with pytest.raises(saturint.Error, match="run 0 of the experiment is missing"):
        experiment.merge(local.runs[1:])
    with pytest.raises(saturint.Error, match="at least 1"):
        experiment.shards(0)
    with pytest.raises(saturint.Error, match="did you mean `orders`"):
        Experiment.parse(SPEC.replace("orders", "order"))


class KillsOneWorker(Executor):
    """The first worker to finish the task numbered `fatal` dies before it can report."""

    def __init__(self, executor, fatal, witness):
        self.executor, self.countdown, self.witness = executor, fatal, witness

    def submit(self, function, /, *arguments):
        witness = self.witness

        def run_and_die(*arguments):
            result = function(*arguments)
            if not witness.exists():
                witness.write_text(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
            return result

        self.countdown -= 1
        return self.executor.submit(run_and_die if self.countdown == 0 else function, *arguments)


def test_dask_survives_the_death_of_a_worker(experiment, local, tmp_path):
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    # Even without a dashboard, the scheduler serves a status page, by default on every interface.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **loopback) as cluster,
        Client(cluster) as client,
    ):
        workers = set(client.run(os.getpid).values())
        results = experiment.run_on(KillsOneWorker(client.get_executor(), 6, tmp_path / "killed"), shards=12)
    assert int((tmp_path / "killed").read_text()) in workers
    assert untimed(results) == untimed(local)
