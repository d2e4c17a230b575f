"""The GIL, Ctrl-C and fork. Each script has a process of its own, and hangs if the feature is broken."""

import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and fork")

# The timer is a Python thread, so it can send the signal only if the GIL is free.
PRELUDE = """
import os, signal, threading, saturint
signal.signal(signal.SIGINT, signal.default_int_handler)
ENDLESS = "sin(x)^(9999/2)/(a + b*sin(x))^999"
UNBOUNDED = dict(max_integrals=10**9, max_work=10**17)
def press_ctrl_c_soon():
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
"""


def output_of(script):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]
    return subprocess.check_output(command, text=True, timeout=120).split()


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("call", ["integrate(ENDLESS)", "explain(ENDLESS)", "batch([ENDLESS] * 50)"])
def test_ctrl_c_stops_a_call_and_leaves_the_integrator_usable(call, threads):
    script = f"""
        integrator = saturint.Integrator(**UNBOUNDED, timeout=10**6, threads={threads})
        try:
            press_ctrl_c_soon()
            integrator.{call}
        except KeyboardInterrupt:
            print("interrupted")
        print(integrator.integrate("1"))
    """
    assert output_of(script) == ["interrupted", "x"]


def test_a_handler_that_does_not_raise_does_not_cancel():
    script = """
        signal.signal(signal.SIGINT, lambda *_: print("handled"))
        press_ctrl_c_soon()
        print(saturint.Integrator(**UNBOUNDED, timeout=2).integrate(ENDLESS).status)
    """
    assert output_of(script) == ["handled", "timeout"]


def test_threads_and_forked_processes_share_an_integrator():
    script = """
        import concurrent.futures, multiprocessing
        print(saturint.integrate("1/x"))
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(*pool.map(saturint.integrate, ["cos(x)"]))
        with concurrent.futures.ThreadPoolExecutor(2) as pool:
            print(*pool.map(saturint.integrate, ["2*x", "3*x^2"]))
    """
    assert output_of(script) == ["log(x)", "sin(x)", "x^2", "x^3"]
