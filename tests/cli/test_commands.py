"""The commands, as a user types them."""

import json
import os
import select
import signal
import socket
import subprocess
import sys
import time

import pytest
from click.testing import CliRunner

from vrpcore import Plan, Scenario, evaluate
from vrpcore.cli import main
from vrpcore.cli.app import streamlit_command

LIST = "name,x,y,demand\nDepot,0,0,\n서울 식당,3,4,6\nB,-3,4,6\nHeavy,1,1,99\n"


@pytest.fixture
def customers(tmp_path):
    path = tmp_path / "monday.csv"
    path.write_text(LIST, encoding="utf-8")
    return str(path)


def run(*words, **settings):
    return CliRunner().invoke(main, words, catch_exceptions=False, **settings)


def test_convert_prints_only_the_scenario_and_obeys_its_options(customers):
    options = "--depot -1,2 --capacity 10 --vehicles 3 --open 7:30 --speed 45 --objective duration"
    result = run("convert", customers, *options.split())
    scenario = Scenario.from_dict(json.loads(result.stdout))
    (depot,), (van,) = scenario.depots, scenario.vehicles
    assert (depot.x, depot.y, depot.open, van.capacity, van.count) == (-1, 2, 450, 10, 3)
    assert (scenario.name, scenario.travel.speed, scenario.objective) == ("monday", 45, "duration")


def test_a_list_may_come_through_a_pipe():
    assert "서울 식당" in run("convert", "-", input=LIST.encode()).stdout


def test_a_partial_plan_is_a_result(customers):
    result = run("solve", customers, "--capacity", "10", "--iterations", "200")
    assert result.exit_code == 0
    assert "서울 식당" in result.stdout and "Heavy: " in result.stdout
    assert "2 of 3 customers served by 2 vehicles" in result.stdout


def test_the_plan_file_is_sound_and_repeats_with_its_seed(customers):
    scenario = Scenario.from_dict(json.loads(run("convert", customers).stdout))
    words = "solve", customers, "--iterations", "200", "--seed", "3", "--json"
    first, second = (Plan.from_dict(json.loads(run(*words).stdout)) for _ in range(2))
    assert first.routes == second.routes
    assert evaluate(scenario, first).objective == pytest.approx(first.objective)


def test_options_reach_the_method_as_numbers_and_words(customers):
    options = "--option generations=3 --option crossover=TMX --option gamma=0.5"
    result = run("solve", customers, "--method", "gamp", "--json", *options.split())
    details = json.loads(result.stdout)["details"]
    assert (details["generations"], details["crossover"]) == (3, "TMX")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--seconds -1", "seconds"),
        ("--seconds nan", "seconds"),
        ("--threads 0", "threads"),
        ("--method serch", "Did you mean 'search'"),
        ("--objective speed", "objective"),
        ("--depot here", "depot must be two numbers"),
        ("--open 8h75", "open must be"),
        ("--capacity -5", "capacity"),
        ("--speed 0", "speed"),
        ("--vehicles 0", "vehicles"),
        ("--column delivery", "FIELD=HEADER"),
        ("--rounding up", "rounding"),
        ("--option share", "NAME=VALUE"),
        ("--option share=1", "'search' has no option 'share'"),
        ("--method gamp --option populaton=9", "Did you mean 'population'"),
        ("--method gamp --option population=many", "population must be a whole number"),
    ],
)
def test_bad_options_get_a_message_and_status_2(customers, options, message):
    result = run("solve", customers, *options.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "nothing.csv", tmp_path):
        result = run("convert", str(path))
        assert result.exit_code == 2 and "Cannot open" in result.stderr


def test_the_app_is_private_by_default_and_names_a_port_in_use():
    assert "--server.address=127.0.0.1" in streamlit_command("127.0.0.1", None)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        result = run("app", "--port", port)
    assert result.exit_code == 2 and f"port {port}" in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_prints_the_best_plan(customers):
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "vrpcore", "solve", customers, "--seconds", "900", "--json"]
    settings = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=settings) as solver:
        try:
            shown, deadline = b"", time.monotonic() + 600
            while b"Best so far" not in shown and solver.poll() is None:
                assert time.monotonic() < deadline
                if select.select([screen], [], [], 1)[0]:
                    shown += os.read(screen, 65536)
            solver.send_signal(signal.SIGINT)
            output, _ = solver.communicate(timeout=120)
        finally:
            solver.kill()
            os.close(screen)
            os.close(terminal)
    assert b"Best so far" in shown and solver.returncode == 0
    assert json.loads(output)["status"] != "partial"
