"""What saturint does to the program that it runs in."""

import os
import pickle
import subprocess
import sys
import textwrap
import warnings

import pytest
import sympy

import saturint


def run(script):
    command = [sys.executable, "-c", "import os, signal, threading, saturint\n" + textwrap.dedent(script)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout.strip()


def test_a_doubtful_reading_warns_at_the_callers_line():
    with pytest.warns(saturint.InputWarning, match=r"/\(2\*x\)") as caught:
        assert saturint.integrate("1/2x") == "x^2/4"
    assert caught[0].filename == __file__
    with pytest.warns(saturint.InputWarning, match="problem 1 of the batch: x does not occur"):
        assert saturint.Integrator().batch(["x", "cos(t)"])[1].warnings
    with pytest.warns(saturint.InputWarning, match="other assumptions"):
        saturint.integrate(sympy.Symbol("x", real=True), sympy.Symbol("x"))
    with warnings.catch_warnings(action="error"):
        saturint.integrate("2x cos(ax)")


@pytest.mark.parametrize("bad", ["sin(x", 3j, "1/(sin(x)^2 + cos(x)^2 - 1)"])
def test_an_error_in_a_batch_names_its_item(bad):
    with pytest.raises((saturint.Error, TypeError)) as caught:
        saturint.Integrator().batch(["x", "x^2", [bad] if bad == 3j else bad])
    assert str(caught.value).startswith("problem 2 of the batch: ")


@pytest.mark.parametrize("integrand", ["x^n", "cos(x) + x^x", sympy.Symbol("x") ** sympy.Symbol("lambda")])
def test_results_pickle(integrand):
    result = saturint.Integrator().explain(integrand, "x")
    copy = pickle.loads(pickle.dumps(result))
    for name in ["status", "expression", "size", "reason", "assumptions", "statistics", "steps", "firings"]:
        assert getattr(copy, name) == getattr(result, name)
    assert copy.to_text("wolfram") == result.to_text("wolfram")
    assert copy._repr_latex_() == result._repr_latex_()


def test_the_results_of_an_experiment_pickle():
    results = saturint.Experiment.parse('problems = { generator = "rational", count = 3 }').run()
    assert pickle.loads(pickle.dumps(results)).summaries == results.summaries


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_that_is_forked_just_after_a_batch_can_integrate():
    script = """
        saturint.Integrator(threads=2).batch(["1/x", "cos(x)"])
        if os.fork() == 0:
            signal.alarm(60)
            os._exit(int(not saturint.Integrator(threads=1).batch(["sin(x)^3"])[0].solved))
        print(os.wait()[1])
    """
    assert [run(script) for _ in range(12)] == ["0"] * 12


@pytest.mark.skipif(sys.platform != "linux", reason="reads glibc's sigaction")
def test_the_action_of_sigint_is_restored_whole():
    script = """
        import ctypes
        def action():
            buffer = ctypes.create_string_buffer(256)
            ctypes.CDLL(None).sigaction(signal.SIGINT, None, buffer)
            return buffer.raw[:16], buffer.raw[136:140]
        signal.signal(signal.SIGINT, print)
        signal.siginterrupt(signal.SIGINT, False)
        before = action()
        saturint.integrate("x")
        print(action() == before)
    """
    assert run(script) == "True"


@pytest.mark.skipif(sys.platform == "win32", reason="sends signals")
def test_an_ignored_sigint_does_not_restart_a_batch():
    script = """
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        def pester():
            while not threading.Event().wait(0.002):
                os.kill(os.getpid(), signal.SIGINT)
        threading.Thread(target=pester, daemon=True).start()
        print(len(saturint.Integrator().batch(["sin(x)^7/(a + b*sin(x))^3"] * 100)))
    """
    assert run(script) == "100"
