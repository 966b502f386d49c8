# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that tests run on, and our modules built for them."""
import functools
import hashlib
import lzma
import os
import re
from pathlib import Path

from . import host

VERSIONS = ("6.1", "6.12", "7.3")
BOOTABLE = ["debug"] + [f"{version}-{arch}" for version in VERSIONS
                        for arch in ("arm64", "amd64")] + ["6.1-armhf"]
TRIPLETS = {"arm64": "aarch64-linux-gnu", "amd64": "x86_64-linux-gnu",
            "armhf": "arm-linux-gnueabihf"}
# Which folder makes a module, by the start of its name.
MODULE_FOLDERS = {"ssd1306_kunit": "kunit", "ssd1306_": ".",
                  "oled_emu": "emulator",
                  "misbehave": "harness/programs/misbehave"}
BUILD_INPUT = re.compile(r"(?!tools/).*(\.[ch]|Kbuild)|compat/.*|"
                         r"scripts/kmake|harness/kernel.py")


def module_name(name: str) -> str:
    return name.partition(".")[0].replace("-", "_")


def _warnings_in(output: str) -> str:
    """Those in a build's output, but for sparse's about the kernel's files."""
    return "\n".join(line for line in output.splitlines()
                     if re.search("(warning|error):", line, re.I)
                     and not (line.startswith(str(host.LINUX_SOURCE))
                              and "[-W" not in line))


class Module:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.image = path.read_bytes()
        if path.suffix == ".xz":
            self.image = lzma.decompress(self.image)
        found = re.search(rb"\0depends=([\w,-]*)\0", self.image)
        assert found, f"{path} is not a kernel module"
        self.depends = [module_name(name) for name
                        in found[1].decode().split(",") if name]


class Kernel:
    """'debug', built from source, or one of Debian's, as in '6.1-amd64'."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.arch = "arm64" if name == "debug" else name.partition("-")[2]
        self.triplet = TRIPLETS[self.arch]
        self.folder = host.CACHE / name
        self.image = self.folder / "image"
        self.tree = host.WORK / name / "src"
        self._built: set[str] = set()
        self._added: dict[str, Path] = {}

    def prepare(self) -> None:
        if self.name == "debug":
            host.script("debug-kernel")
        else:
            host.script("stock-kernel", self.name)

    @functools.cached_property
    def config(self) -> dict[str, str]:
        text = (self.folder / "config").read_text()
        return dict(re.findall(r"^CONFIG_(\w+)=(.*)", text, re.M))

    def make(self, *args: object) -> str:
        return host.run(host.TOP / "scripts/kmake", self.name,
                        f"-j{os.cpu_count()}", *args)

    def _inputs(self) -> str:
        """A digest of all that our modules are made from."""
        config = self.folder / "config"
        digest = hashlib.sha256(
            str(config.exists() and config.stat().st_mtime).encode())
        for path in host.source_files():
            if BUILD_INPUT.fullmatch(str(path)):
                digest.update(bytes(path) + (host.TOP / path).read_bytes())
        return digest.hexdigest()

    def _compile(self, folder: str, strict: bool) -> str:
        """Bring a folder's modules up to date; return the new warnings.

        Every build has W=1, and sparse on the debug kernel, so that lint need
        not compile the same files again.
        """
        checks = ["W=1", "C=1"] if self.name == "debug" else ["W=1"]
        with host.locked(self.tree):
            inputs = self._inputs()
            top = host.copy_checkout(self.tree) / folder
            doubt, stamp = top / ".may-have-warned", top / ".built-from"
            if strict and doubt.exists():
                for pattern in "*.o", stamp.name:
                    for built in list(top.rglob(pattern)):
                        built.unlink()
                doubt.unlink()
            # Kbuild takes seconds to find that it has nothing to do.
            if stamp.exists() and stamp.read_text() == inputs:
                return ""

            was_clean = not doubt.exists()
            stamp.unlink(missing_ok=True)
            doubt.touch()
            found = _warnings_in(self.make(f"M={top}", *checks, "modules"))
            stamp.write_text(inputs)
            if was_clean and not found:
                doubt.unlink()
            return found

    def build(self, folder: str = ".") -> Path:
        """Build a folder's modules in a copy of the checkout; return it."""
        if folder not in self._built:
            self._compile(folder, strict=False)
            self._built.add(folder)
        return self.tree / folder

    def warnings(self, folder: str = ".") -> str:
        """All that the folder's files give, however long ago they changed."""
        return self._compile(folder, strict=True)

    @functools.cached_property
    def _own_modules(self) -> dict[str, Path]:
        return {module_name(path.name): path
                for path in (self.folder / "modules").rglob("*.ko*")}

    @functools.cached_property
    def _built_in(self) -> set[str]:
        names = self.folder / ("build" if self.name == "debug" else "modules")
        return {module_name(os.path.basename(line)) for line
                in (names / "modules.builtin").read_text().split()}

    def add_modules(self, folder: Path) -> None:
        """Use the folder's modules in place of any others of their names."""
        self._added |= {module_name(path.name): path
                        for path in folder.glob("*.ko")}

    def has_module(self, name: str) -> bool:
        """Whether the kernel itself has this, built in or as a module."""
        name = module_name(name)
        return any(name in names for names in
                   (self._added, self._own_modules, self._built_in))

    @functools.cache
    def module(self, name: str) -> Module | None:
        """Ours or the kernel's; None if it is built in."""
        name = module_name(name)
        if name in self._added:
            return Module(self._added[name])
        for start, folder in MODULE_FOLDERS.items():
            if name.startswith(start):
                path = self.build(folder) / f"{name}.ko"
                with host.locked(self.tree):
                    stripped = path.with_suffix(".stripped")
                    host.run(f"{self.triplet}-strip", "--strip-debug",
                             "-o", stripped, path)
                    return Module(stripped)
        if name in self._built_in:
            return None
        if name not in self._own_modules:
            raise LookupError(f"kernel {self.name} has no module {name}")
        return Module(self._own_modules[name])

    def load_order(self, *names: str) -> dict[str, Module]:
        """The modules with all that they need, dependencies first."""
        order: dict[str, Module] = {}
        for name in names:
            if module := self.module(name):
                order |= self.load_order(*module.depends)
                order[module_name(name)] = module
        return order


@functools.cache
def get(name: str) -> Kernel:
    """A kernel that is ready to boot."""
    if name not in BOOTABLE:
        raise ValueError(f"unknown kernel '{name}': use one of "
                         + ", ".join(BOOTABLE))
    kernel = Kernel(name)
    kernel.prepare()
    return kernel
