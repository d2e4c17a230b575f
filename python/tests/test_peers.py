"""The runner in benches/peers, with SymPy as the peer."""

import dataclasses
import os
import subprocess
import sys
from pathlib import Path

import pytest

from benches.peers import report
from benches.peers.problems import Attempt, Problem, Saturint
from benches.peers.session import PeerError, attempts
from benches.peers.systems import FRICAS, GIAC, SYMPY, Inexpressible

ROOT = Path(__file__).parents[2]
PROGRAM = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "debug" / "saturint"


def test_reserved_letters_are_renamed_and_unknown_functions_refused():
    assert "(p1*exp(x)*(1/(x^(1/2)))*i)" in GIAC.question(Problem("", "(* e (^ E t) (^ t -1/2) I)", "t"))
    with pytest.raises(Inexpressible):
        GIAC.question(Problem("", "(PolyLog 2 x)", "x"))


def test_a_refusal_is_no_error():
    assert FRICAS.status("Cannot convert the value from type potentialPole to InputForm .") == "unsolved"
    assert FRICAS.status(">> Error detected within library code") == "error"


def test_a_new_process_takes_over_after_a_timeout_or_a_crash():
    names = {"hang": "__import__('time').sleep", "crash": "__import__('os')._exit", "fail": "open"}
    moody = dataclasses.replace(SYMPY, names=SYMPY.names | names)
    problems = [Problem("", text, "x") for text in ["(hang 1000)", "(crash 1)", "(fail x)", "x"]]
    statuses = [attempt.status for attempt in attempts(moody, problems, timeout=3)]
    assert statuses == ["timeout", "error", "error", "solved"]


def test_a_peer_that_does_not_start_is_named():
    broken = dataclasses.replace(SYMPY, command=[sys.executable, "-c", "pass"])
    with pytest.raises(PeerError, match="sympy does not start"):
        list(attempts(broken, [Problem("", "x", "x")], timeout=1))


def test_the_ratio_is_a_geometric_mean_over_what_both_solve():
    ours = [Attempt("solved", 1), Attempt("solved", 1), Attempt("solved", 1), Attempt("unsolved", 1)]
    theirs = [Attempt("solved", 2), Attempt("solved", 8), Attempt("timeout", 99), Attempt("solved", 9)]
    assert report.row(theirs, ours) == ["75.0", "0", "1", "0", "8000.00", "2", "4.0"]
    assert [attempt.seconds for attempt in report.fastest([ours, theirs])] == [1, 1, 1, 9]


def test_a_whole_run_on_a_suite_with_a_peer_missing(tmp_path):
    (tmp_path / "suite.m").write_text("{Cos[a*t], t, 1, Sin[a*t]/a}\n{x^x, x, 0, 0}\n")
    options = ["--suite", tmp_path, "--peers", "sympy", "giac", "--timeout", "100", "--program", PROGRAM]
    command = [sys.executable, "-m", "benches.peers", *options]
    output = subprocess.check_output(command, cwd=ROOT, env=os.environ | {"PATH": ""}, text=True)
    assert "| saturint | 50.0 " in output
    assert "| sympy    | 50.0 " in output
    assert "NOT COMPARED: giac is not installed" in output


def test_a_definite_integral_is_put_with_its_bounds(tmp_path):
    problem = Problem("", "(^ E (* -1 a t))", "t", ("a", "Infinity"))
    assert ", x, p1, inf)" in GIAC.question(problem)
    (tmp_path / "suite.csv").write_text("integrand,lower,upper\nexp(-x^2),-oo,oo\n1/x,0,1\n")
    saturint = Saturint(PROGRAM)
    problems = saturint.read(tmp_path / "suite.csv")
    assert [attempt.status for attempt in saturint.attempt(problems, 100)] == ["solved", "unsolved"]
    assert "(x, -oo, oo)" in SYMPY.question(problems[0])
    assert next(attempts(SYMPY, problems[:1], timeout=100)).status == "solved"
