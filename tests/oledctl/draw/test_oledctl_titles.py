# SPDX-License-Identifier: GPL-2.0-only
"""Other people's text: in the manual's examples, and in the wrong encoding."""
import re
import shlex
import subprocess

import pytest

from harness import host
from harness.oledctl.on_host import (
    ENVIRONMENT, from_png, from_pngs, program, refusal, render, run)
from harness.pictures import assert_same

pytestmark = pytest.mark.host

PAGES = [host.TOP / "README.md", *host.TOP.glob("Documentation/*.md"),
         *host.TOP.glob("tools/man/*")]
TITLES = ["- Intro -", "--output=keep.txt", "-okeep.png", "--", "-5"]
# A quoted word that begins with a variable or with a command's output.
THEIRS = re.compile(r'(?<= )"\$(?:\([^()]*\)|\{?\w+\}?)([^"]*)"')
COMMAND = re.compile(r'oledctl (?:text|notify|draw|image|export)\b'
                     r'(?:"[^"\n]*"|\'[^\'\n]*\'|[^"\'`|;&<>#\n])*')


def examples(text):
    """Each command in a page or a man page that passes such a word."""
    for escape, plain in ((r"\-", "-"), (r"\(dq", '"'), (r"\(aq", "'"),
                          (r"\&", ""), ("\\e\n", " "), ("\\\n", " ")):
        text = text.replace(escape, plain)
    return [command.strip() for command in COMMAND.findall(text)
            if THEIRS.search(command)]


EXAMPLES = sorted({command for path in PAGES
                   for command in examples(path.read_text())})


def check(example, title, folder):
    """The title must do what it does when nothing can take it for more."""
    words = shlex.split(THEIRS.sub(r'"@TITLE@\1"', example))[1:]
    words = [word for word in words if word != "--preview"]
    theirs = [word for word in words if word.startswith("@TITLE@")]
    for name in words[1:]:
        if words[0] == "draw" and re.fullmatch(r"\w[\w.]*\.\w+|page", name):
            (folder / name).write_text("text 0,0 arg=1\n")
    safe = [word for word in words if word not in ("--", *theirs)]
    results = set()
    for arguments in {tuple(words), (*safe, "--", *theirs)}:
        for name in "keep.txt", "keep.png":
            (folder / name).write_text("mine")
        done = subprocess.run(
            [program(), words[0], "-o-", *(word.replace("@TITLE@", title)
                                           for word in arguments[1:])],
            input=b"text 0,0 arg=1\n", capture_output=True, cwd=folder,
            env=ENVIRONMENT)
        assert {path.read_bytes() for path in folder.glob("keep.*")} == {
            b"mine"}
        # To image it is the name of a file, which is not there.
        assert done.returncode == (words[0] == "image"), done.stderr
        results.add(done.stdout)
    assert len(results) == 1


def test_the_examples_are_found():
    assert {"draw", "notify", "text"} <= {it.split()[1] for it in EXAMPLES}


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_is_safe_with_any_title(example, tmp_path):
    for title in TITLES[:3]:
        check(example, title, tmp_path)


@pytest.mark.parametrize("title", TITLES[:4])
def test_an_unsafe_example_would_be_noticed(title, tmp_path):
    example, = examples('Run `oledctl draw page.txt "$title"` for it.')
    with pytest.raises(AssertionError):
        check(example, title, tmp_path)


@pytest.mark.parametrize("title", TITLES)
def test_options_go_after_the_file_and_before_the_title(title, tmp_path):
    (tmp_path / "page").write_text("text 0,0 arg=1\n")
    done = run("draw", tmp_path / "page", "-o-", "--canvas=99x20", "--", title)
    assert_same(from_png(done.stdout), render(
        "draw", "--canvas=99x20", stdin=f"text 0,0: {title}".encode()))


def test_a_title_that_is_taken_for_an_option_is_told_the_cure():
    assert "put --" in refusal("text", "-o-", "- Intro -", status=2)


@pytest.mark.parametrize("end", [b"", b"\n", b"\nshow\n"])
def test_latin_1_in_a_piped_page_is_refused_as_in_a_text(end):
    data = b"text 0,0: caf\xe9 noir" + end
    assert (refusal("draw", "-o-", stdin=data)
            == refusal("text", "-o-", stdin=data))
    assert_same(render("draw", "-e", "Latin-1", stdin=data),
                render("draw", stdin="text 0,0: café noir".encode()))


def test_latin_1_does_not_end_a_stream_but_shows_in_its_status():
    done = run("draw", "-o-", status=[1],
               stdin=b"text 0,0: caf\xe9 \nshow\ntext 0,0: tea\nshow\n")
    assert len(from_pngs(done.stdout)) == 2 and "0xe9" in done.stderr


def test_latin_1_in_an_argument_is_decoded_or_warned_of():
    page = {"stdin": b"text 0,0 arg=1"}
    expected = render("draw", "-", "café", **page)
    assert_same(render("draw", "-e", "Latin-1", "-", b"caf\xe9", **page),
                expected)
    assert "arg=1, line 1: byte 0xe9" in run("draw", "-o-", "-", b"caf\xe9",
                                             **page).stderr
