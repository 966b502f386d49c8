# SPDX-License-Identifier: GPL-2.0-only
"""Shows scenes with Debian's luma.oled, which luma_client.py runs."""
import os
from pathlib import Path

from harness import pictures, roots
from harness.panel import EMULATOR, Panel

from .player import Player
from .scenes import Scene

CLIENT = Path(__file__).with_name("luma_client.py")


class Luma(Player):
    """Through its linux_framebuffer device. Only settle() is offered."""

    def __init__(self, panel: Panel) -> None:
        super().__init__(panel, "write")
        self._start(panel.fb_path)

    def _start(self, device: str) -> None:
        """One process plays all scenes, since it takes long to start."""
        guest, self.way = self.panel.guest, "luma"
        self._answers, sink = guest.pipe()
        guest.write("/tmp/luma_client.py", CLIENT.read_bytes())
        debian = roots.Root(guest,
                            roots.unpacked("arm64", "python3-luma.oled"))
        pipe = f"/proc/{guest.readlink('/proc/self')}/fd/{sink.fd}"
        with sink:
            self._client = debian.spawn(
                f"exec >{pipe}; echo; exec python3 /tmp/luma_client.py "
                f"{device} {EMULATOR}/{self.panel.name}", stdin=None)
            self._answers.read(1)

    def _run(self, task: str, scene: Scene) -> list[list[int]]:
        assert task == "settle"
        self.panel.guest.write("/tmp/scene.pbm", pictures.to_pbm(*scene))
        self._client.stdin.write("/tmp/scene.pbm\n")
        output = b""
        while output.count(b"\n") < len(scene) - 1:
            more = self._answers.read(4096)
            assert more, f"luma.oled has ended:\n{self._client.stderr}"
            output += more
        return [list(map(int, line.split())) for line in output.splitlines()]


class LumaAlone(Luma):
    """Through /dev/i2c-N, with no panel driver in the kernel."""

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        panel.guest.load("i2c-dev")
        adapter = os.path.basename(panel.device).partition("-")[0]
        self._start(f"/dev/i2c-{adapter}")

    def _begin(self, scene: Scene) -> None:
        """The client's first frame is all the start that this needs."""
