# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's options and arithmetic. test_traffic.py uses its player."""
import sys

import pytest

from bench import __main__ as command
from bench import report, scenes, sequences
from bench.drivers import DRIVERS
from bench.measure import Result, Way
from harness import pictures

pytestmark = pytest.mark.host

BY_LABEL = {driver.label: driver for driver in DRIVERS}
OURS, STOCK = BY_LABEL["ours I2C"], BY_LABEL["ssd130x I2C"]


@pytest.fixture
def parse(monkeypatch):
    def parse(*words):
        monkeypatch.delenv("SCENES", raising=False)
        monkeypatch.setattr(sys, "argv", ["bench", *map(str, words)])
        return command.parse_arguments()

    return parse


def test_options_choose_drivers_and_scenes(parse):
    chosen = parse("--drivers=ours,sh1107", "--buses=i2c", "--scenes=ball")
    assert [each.label for each in chosen.drivers] == ["ours I2C",
                                                       "sh1107 I2C"]
    for driver in chosen.drivers:
        assert {name: scene[0].size for name, scene
                in chosen.films[driver.size].items()} == {"ball": driver.size}


@pytest.mark.parametrize("words, cause", [
    ("--drivers=ours,theirs", "'theirs' is not one of ours, ssd130x"),
    ("--ways=", "'' is not one of flip"),
    ("--scenes=bal", "'bal' is not one of still, clock"),
    ("--drivers=ssd1307fb --buses=spi", "none of these drivers"),
    ("--modules=/none", "no ssd1306_drm.ko in /none")])
def test_a_bad_option_is_named(parse, capsys, words, cause):
    with pytest.raises(SystemExit):
        parse(*words.split())
    assert cause in capsys.readouterr().err


def test_a_folders_scenes_go_to_the_panels_of_their_size(parse, tmp_path):
    tall, wide = pictures.pattern((128, 128)), pictures.pattern()
    (tmp_path / "tall.pbm").write_bytes(pictures.to_pbm(tall, tall))
    assert [each.name for each in parse(tmp_path).drivers] == ["sh1107"]

    (tmp_path / "tall.pbm").write_bytes(pictures.to_pbm(tall, wide))
    with pytest.raises(sequences.SceneError,
                       match="frame 2, .* is 128x64, not 128x128$"):
        parse(tmp_path)


def test_still_and_noise_are_not_moving_scenes():
    assert [name for name, scene in scenes.own().items()
            if not scenes.is_moving(name, scene)] == ["still", "noise"]


def test_shares_are_geometric_means_of_the_moving_scenes():
    def results(*figures):
        return {name: Result(name != "noise", clocks=figure,
                             instructions=figure)
                for name, figure in zip(("a", "b", "noise"), figures)}

    sh1107 = BY_LABEL["sh1107 I2C"]
    text = report.tables({OURS: results(20, 80, 5), STOCK: results(*[100] * 3),
                          sh1107: results(10, 40, 200)}, {sh1107: 200})
    assert ("on I2C: 40.0% as the geometric mean of the moving scenes, and at "
            "most 80.0% (b).") in text
    assert "whole frames of 200: 10.0% as" in text
    assert "in every scene: 100 for ssd130x I2C." in text


def test_a_way_that_loses_frames_gets_no_figure():
    text = report.tables({STOCK: {
        name: Result(True, ways={"write": Way(clocks, 1.0, True),
                                 "rows": Way(0, None, name == "a")})
        for name, clocks in (("a", 100), ("b", 300))}}, {})
    assert "| ssd130x I2C |   200 | not shown |" in text
