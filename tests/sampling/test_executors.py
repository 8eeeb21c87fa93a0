"""Results are identical, bit for bit, wherever they run."""

import os
import pickle
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import trendlab as tl
from trendlab.cli import main
from trendlab.sampling.executors import executor_for

MA = tl.errors.MA(-0.5)


def everything(executor):
    tl.clear_caches()
    options = {"reps": 1100, "executor": executor}
    rates = [
        tl.rejection_rate(tl.ADF(), tl.ARProcess(0.8, errors=MA), T=50, critical="size-adjusted", **options),
        tl.rejection_rate(tl.VarianceRatio(), tl.ARProcess(errors=MA), T=50, method="bootstrap", **options),
        tl.rejection_rate(tl.PerronYabu(), tl.ARProcess(0.5), T=50, **options),
        tl.rejection_rate(tl.JanssonQ(), tl.MAProcess(0.9, rho2=0.5), T=50, **options),
    ]
    frames = [
        tl.power_curves([tl.DFGLS(), tl.Breitung()], T=50, c=[0, 10], **options).to_frame(se=True),
        tl.tune(tl.DFGLS(), "lags", [0, 2], T=50, **options).to_frame(),
        tl.replicate("hwang-2.9", **options).to_frame(),
    ]
    return rates, [frame.to_csv() for frame in frames]


@pytest.fixture(scope="module")
def serial():
    return everything(None)


@pytest.mark.slow
def test_processes_give_the_serial_result(serial):
    with executor_for(jobs=2) as pool:
        assert everything(pool) == serial


def test_threads_give_the_serial_result_and_tasks_carry_no_arrays(serial):
    sizes = []

    class Weighing(ThreadPoolExecutor):
        def submit(self, *task):
            sizes.append(len(pickle.dumps(task)))
            return super().submit(*task)

    with Weighing(3) as pool:
        assert everything(pool) == serial
    assert len(sizes) > 30 and max(sizes) < 20_000  # one block of these series is 100,000 bytes


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker_midway_gives_the_serial_result(client):
    def study(executor):
        tl.clear_caches()
        return tl.rejection_rate(tl.ADF(), tl.ARProcess(0.9), T=300, critical=-3.4, reps=100_000, executor=executor)

    victim = psutil.Process(next(iter(client.run(os.getpid).values())))
    scheduler, unfinished = client.cluster.scheduler, []

    def stop_it_once_work_is_under_way():
        for _ in range(6000):
            states = [task.state for task in list(scheduler.tasks.values())]
            if "memory" in states and "processing" in states:
                victim.kill()
                unfinished.append(len(states) - states.count("memory"))
                return
            time.sleep(0.01)

    saboteur = threading.Thread(target=stop_it_once_work_is_under_way)
    saboteur.start()
    on_the_cluster = study(client.get_executor())
    saboteur.join()
    assert unfinished[0] > 0 and not victim.is_running()
    assert on_the_cluster == study(None)


@pytest.mark.slow
def test_the_command_gives_one_table_here_and_on_a_cluster(client, capsys):
    printed = []
    for where in ([], ["--scheduler", client.scheduler.address]):
        assert main(["replicate", "schmidt-phillips-3", "--reps", "250", *where]) == 0
        printed.append(capsys.readouterr().out)
    assert printed[0] == printed[1] and "45 cells; agree" in printed[0]
