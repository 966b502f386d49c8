# SPDX-License-Identifier: GPL-2.0-only
"""Once the faults stop the glass is right, or state and the log say otherwise.

These run the whole driver with its default repair. kunit/fault_test.c has the
times, and tries far more faults.
"""
import errno

from harness import host, pictures

PICTURE, OTHER = pictures.pattern(), pictures.noise()
# Repair alone would never undo what these tests do to a panel.
SOON = 30


def wait_for_state(panel, state):
    host.wait_for(lambda: panel.get("state") == state, f"the state {state}")


def impostor(board, **options):
    panel = board.add("sh1106", described_as="ssd1306", **options)
    panel.allow_complaints()
    return panel


def light_up_to(panel, reached):
    """Unblank, one transfer at a time, and hold the bus once reached()."""
    panel.card.show(PICTURE)
    panel.guest.write(f"{panel.backlight}/bl_power", 4)
    wait_for_state(panel, "blanked")
    panel.clear()
    panel.hold()
    panel.guest.write(f"{panel.backlight}/bl_power", 0)
    while host.wait_for(lambda: panel.state().blocked) and not reached():
        panel.hold(after=1)


def test_an_sh1106_loses_power_just_after_display_on(board):
    panel = board.add("sh1106")
    panel.allow_complaints()
    light_up_to(panel, lambda: panel.opcodes()[0xaf])
    for _ in range(2):
        panel.brownout()
        panel.release()
        panel.expect(PICTURE, SOON)
        assert panel.get("status_read") == "yes"


def test_power_is_lost_between_two_writes_of_lighting(board):
    panel = board.add("sh1106")
    panel.allow_complaints()
    light_up_to(panel, lambda: panel.counters().data_bytes > 500)
    panel.brownout()
    # Too few for the background repair, which takes over sixty.
    panel.hold(after=45)
    panel.expect(PICTURE, SOON)


def test_a_read_of_the_test_for_an_sh1106_fails(board):
    panel = impostor(board, read_answer="nak")
    panel.card.show(PICTURE)
    panel.configure(read_answer="chip")
    panel.expect(PICTURE, SOON)
    assert panel.get("chip") == "sh1106"


def test_an_sh1106_is_unplugged_from_a_slow_bus(board):
    panel = board.add("sh1106", hz=10000, reset=False)
    panel.allow_complaints()
    panel.card.show(PICTURE)
    panel.expect(PICTURE)
    board.guest.run(f"cd {panel.folder}; echo fault unplug >control; "
                    "sleep 2; echo plug >control")
    panel.expect(PICTURE, SOON)


def test_a_module_that_reading_upsets(board):
    panel = board.add(read_upsets_write=True)
    panel.card.show(PICTURE)
    panel.expect(PICTURE, SOON)
    wait_for_state(panel, "on")
    assert panel.get("status_read") == "no"
    assert "no longer reading" in board.guest.log()


def test_max_transfer_cures_a_lost_panel(board):
    panel = board.add(unplugged=True, adapter={
        "hidden_limit": 4, "hidden_errno": errno.EIO})
    panel.card.show(PICTURE)
    wait_for_state(panel, "lost")
    panel.set("max_transfer", 4)
    panel.plug()
    panel.expect(PICTURE, SOON)
    assert "transfers of" not in board.guest.log()


def test_a_loose_wire_does_not_lower_the_limit_for_good(board):
    panel = board.add(unplugged=True)
    panel.allow_complaints()
    panel.card.show(PICTURE)
    for _ in range(3):
        panel.control("fault unplug after=250", "plug")
        host.wait_for(lambda: not panel.fault_armed, "a long write")
    panel.plug()
    panel.expect(PICTURE)
    assert "trying 61" in board.guest.log()

    panel.clear()
    panel.card.flip(panel.card.framebuffer(OTHER))
    panel.expect(OTHER)
    assert panel.counters().longest == 255


def test_a_bus_that_hangs_is_told_of_and_holds_no_lock(board):
    panel = board.add()
    panel.card.show(PICTURE)
    with panel.held():
        # Blanking any screen takes the lock that such a write holds. One that
        # waited would have to return by giving up, and so after the warning.
        board.guest.run(f"echo 9 >{panel.backlight}/brightness; "
                        "echo written >/dev/kmsg; "
                        f"echo 8 >{panel.backlight}/brightness")
        wait_for_state(panel, "lost")
        log = board.guest.log()
        assert log.index("written") < log.index("panel lost: the bus hangs")
    wait_for_state(panel, "on")
    panel.wait_until(contrast=8)
    assert "panel is back" in board.guest.log()


def test_a_scroll_can_be_ended_on_a_chip_that_proves_to_lack_it(board):
    panel = impostor(board, unplugged=True)
    panel.card.show(PICTURE)
    panel.set("scroll", "left")
    panel.plug()
    panel.expect(PICTURE)

    panel.set("shift_ms", 100)
    host.wait_for(lambda: not pictures.same(panel.glass(), PICTURE), "a shift",
                  SOON)
    panel.set("scroll", "off")
    assert panel.get("scroll") == "off"
