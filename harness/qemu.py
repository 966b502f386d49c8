# SPDX-License-Identifier: GPL-2.0-only
"""One QEMU process: its command line, devicetree, console and end."""
import contextlib
import ctypes
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

from . import host, initramfs
from .kernel import Kernel
from .link import TIMEOUT

BOARDS = {
    "arm64": ("qemu-system-aarch64 -machine virt -cpu cortex-a53",
              "device", "console=ttyAMA0"),
    "armhf": ("qemu-system-arm -machine virt,highmem=off -cpu cortex-a7",
              "device", "console=ttyAMA0"),
    "amd64": ("qemu-system-x86_64 -machine pc -cpu qemu64",
              "pci", "console=ttyS0 no_timer_check tsc=reliable"),
}
# A loaded host stalls the guest's CPUs, which is no fault of the guest's.
# Without QEMU's own GPIO chip, the emulator's is gpiochip0 on every kernel.
CMDLINE = ("panic=-1 oops=panic loglevel=5 printk.devkmsg=on log_buf_len=4M "
           "nokaslr mitigations=off nosoftlockup cryptomgr.notests "
           "rcupdate.rcu_cpu_stall_timeout=300 rcupdate.rcu_expedited=1 "
           "vt.global_cursor_default=0 consoleblank=0 "
           "initcall_blacklist=pl061_gpio_driver_init")
PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl


def compile_overlay(source: Path | str, output: Path) -> Path:
    """Build a .dts file or devicetree source text; a .dtbo is ready."""
    if isinstance(source, Path) and source.suffix == ".dtbo":
        return source
    text = source.read_text() if isinstance(source, Path) else source
    host.run("dtc", "-@", "-q", "-I", "dts", "-O", "dtb", "-o", output, "-",
             input=text)
    return output


def start(argv: Sequence[str | Path], output: IO[str],
          files: Sequence[int]) -> subprocess.Popen[bytes]:
    """Start a QEMU that inherits those files, and ends when we do."""
    return subprocess.Popen(
        argv, stdin=subprocess.DEVNULL, stdout=output, stderr=output,
        pass_fds=files, start_new_session=True,
        preexec_fn=lambda: _prctl(PR_SET_PDEATHSIG, signal.SIGKILL))


class Qemu:
    """A guest has one CPU, which is cheapest, or two that take turns.

    parallel=True gives two at once, for tests that hunt races. On x86 they
    still take turns, since a CPU on a thread of its own can run a stale
    translation of the int3 that the kernel writes while it patches its code,
    and the guest panics.

    state is a file from save(), to go on from there instead of booting.
    """

    def __init__(self, kernel: Kernel, overlays: Sequence[Path | str] = (),
                 cmdline: str = "", cpus: int = 0, memory: int = 1024,
                 qemu_args: Sequence[str] = (),
                 parallel: bool = False, state: Path | None = None) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="ssd1306-guest-"))
        self.share = self.folder / "share"
        self.share.mkdir()
        (self.folder / "console").touch()
        machine, bus, console = BOARDS[kernel.arch]
        threads = "multi" if parallel and kernel.arch != "amd64" else "single"
        # The debug kernel preempts, so even one CPU interleaves its threads.
        # The armhf kernel stops while it boots if two take turns.
        is_single = kernel.name == "debug" or kernel.arch == "armhf"
        cpus = cpus or (1 if is_single and not parallel else 2)
        board = [*machine.split(), "-accel", f"tcg,thread={threads}",
                 "-nodefaults", "-display", "none", "-smp", str(cpus),
                 "-m", str(memory)]
        if kernel.arch != "amd64":
            board += ["-dtb", str(self._devicetree(board, overlays))]
        elif overlays:
            raise ValueError(f"{kernel.name} has no devicetree")

        self.socket, theirs = socket.socketpair()
        self._monitor, their_monitor = socket.socketpair()
        self._replies = self._monitor.makefile()
        argv = [
            *board, "-no-reboot", "-kernel", str(kernel.image),
            "-initrd", str(initramfs.build(kernel)),
            "-append", f"{console} {CMDLINE} {cmdline}",
            "-serial", f"file:{self.folder}/console",
            "-chardev", f"socket,id=link,fd={theirs.fileno()}",
            "-chardev", f"socket,id=monitor,fd={their_monitor.fileno()}",
            "-mon", "monitor,mode=control",
            "-device", f"virtio-serial-{bus},max_ports=2",
            "-device", "virtserialport,chardev=link,nr=1", *qemu_args]
        for tag, path in (("share", self.share),
                          ("cache", f"{host.CACHE},readonly=on")):
            argv += ["-fsdev", f"local,id={tag},security_model=none,"
                     f"multidevs=remap,path={path}", "-device",
                     f"virtio-9p-{bus},fsdev={tag},mount_tag={tag}"]
        with (theirs, their_monitor, open(state or os.devnull) as saved,
              open(self.folder / "stderr", "w") as stderr):
            if state:
                argv += ["-incoming", f"fd:{saved.fileno()}"]
            self.process = start(argv, stderr, [
                theirs.fileno(), their_monitor.fileno(), saved.fileno()])

    def _devicetree(self, board: list[str],
                    overlays: Sequence[Path | str]) -> Path:
        dtb = self.folder / "board.dtb"
        host.run(*board, "-machine", f"dumpdtb={dtb}")
        # The dump is padded, and QEMU would double it to more than boots.
        host.run("dtc", "-q", "-I", "dtb", "-O", "dtb", "-o", dtb, dtb)
        for overlay in overlays:
            host.run("fdtoverlay", "-i", dtb, "-o", dtb,
                     compile_overlay(overlay, self.folder / "overlay.dtbo"))
        return dtb

    def _ask(self, command: str, files: Sequence[int] = (),
             **arguments: object) -> dict[str, Any]:
        """A command of QEMU's machine protocol."""
        with contextlib.suppress(OSError):
            request = {"execute": command, "arguments": arguments}
            socket.send_fds(self._monitor, [json.dumps(request).encode()],
                            files)
            for reply in map(json.loads, self._replies):
                if "return" in reply:
                    return reply["return"]
                if "error" in reply:
                    raise RuntimeError(f"{command}: {reply['error']['desc']}")
        raise RuntimeError(f"QEMU has ended:\n{self.console()}")

    def save(self, state: Path) -> None:
        """Write the guest's whole state to a file. It runs no more."""
        def is_saved() -> bool:
            status = self._ask("query-migrate")
            if status.get("status") == "failed":
                raise RuntimeError(f"cannot write {state}: {status}")
            return status.get("status") == "completed"

        self._ask("qmp_capabilities")
        self._ask("migrate-set-parameters", (), **{"max-bandwidth": 1 << 40})
        with open(state, "wb") as file:
            self._ask("getfd", [file.fileno()], fdname="state")
        self._ask("migrate", uri="fd:state")
        host.wait_for(is_saved, "QEMU to save the guest", TIMEOUT)

    def wait_until_running(self) -> None:
        self._ask("qmp_capabilities")
        host.wait_for(lambda: self._ask("query-status")["running"],
                      "QEMU to restore the guest", TIMEOUT)

    def console(self) -> str:
        """All that the serial console and QEMU itself have printed."""
        return "".join((self.folder / name).read_text(errors="replace")
                       for name in ("console", "stderr"))

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        self.socket.close()
        self._replies.close()
        self._monitor.close()
        shutil.rmtree(self.folder, ignore_errors=True)
