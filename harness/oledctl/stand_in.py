# SPDX-License-Identifier: GPL-2.0-only
"""Scripts of I2C calls in a guest, under oledctl run or on a real bus."""
import shlex
from collections.abc import Iterable

from .. import host
from ..guest import Guest
from ..handles import Process
from ..panel import Panel
from ..roots import Root

from . import in_guest
from .i2c_programs import Call

Answer = tuple[int, bytes]


def prepare(guest: Guest) -> None:
    in_guest.install(guest)
    guest.load("i2c-dev")
    guest.load("cuse")


def node_of(panel: Panel) -> str:
    return f"/dev/i2c-{panel.bus.number}"


def under_run(root: Root, command: str, options: str = "") -> str:
    """oledctl runs outside the root, whose /dev must then be mounted anew."""
    return f"exec oledctl run {options} -- sh -c " + shlex.quote(
        f"mount -o rbind /dev {root.path}/dev; {root.command(command)}")


def script(calls: Iterable[Call | str]) -> bytes:
    return "".join(f"{call if isinstance(call, str) else call.line}\n"
                   for call in calls).encode()


def answers(output: str) -> list[Answer]:
    """The result or minus the errno of each call, and what it read."""
    lines = (line.split(" ") for line in output.split("\n")[:-1])
    return [(int(result), bytes.fromhex(data)) for result, data in lines]


def play(guest: Guest, node: str, calls: Iterable[Call | str],
         prefix: str = "oledctl run --") -> list[Answer]:
    opened, *rest = answers(guest.run(f"{prefix} i2c_script",
                                      script([f"open {node}", *calls])))
    assert opened == (0, b"")
    return rest


class Program:
    """One that goes on running, and makes each call when it is told to."""

    def __init__(self, guest: Guest, node: str,
                 prefix: str = "oledctl run --") -> None:
        self.process: Process = guest.spawn(f"exec {prefix} i2c_script",
                                            stdin=None)
        self._sent = 0
        self.do(f"open {node}")

    def send(self, *calls: Call | str) -> None:
        self.process.stdin.write(script(calls))
        self._sent += len(calls)

    def answers(self) -> list[Answer]:
        return answers(self.process.stdout)

    def ask(self, *calls: Call | str) -> list[Answer]:
        self.send(*calls)
        host.wait_for(lambda: len(self.answers()) == self._sent
                      or self.process.poll() is not None, "the program", 120)
        assert self.process.poll() is None, self.process.stderr
        return self.answers()[-len(calls):]

    def do(self, *calls: Call | str) -> None:
        """None of them may fail."""
        results = [result for result, _ in self.ask(*calls)]
        assert min(results) >= 0, results

    def end(self) -> str:
        """Return its notes."""
        self.process.stdin.close()
        assert self.process.wait() == 0, self.process.stderr
        return self.process.stderr
