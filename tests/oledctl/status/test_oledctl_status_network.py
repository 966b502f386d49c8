# SPDX-License-Identifier: GPL-2.0-only
"""Which address oledctl status shows, in network namespaces of its own."""
import pytest

from harness.oledctl import machine
from harness.oledctl.status import needs_namespaces, shows, status, warns

pytestmark = [pytest.mark.host, needs_namespaces]

LONG = "2001:db8:4c1e:7a00:a2b3:c4ff:fed5:e6f7"
LAN = "card eth0 192.168.1.42/24\n"
UNPLUGGED = LAN + """ip link set veth-eth0 down
    while ip link show eth0 | grep -q 'state UP'; do sleep 0.02; done
    """
# A tunnel is up while a program holds it. This one is inherited by oledctl.
TUNNEL = """exec 9<>/dev/net/tun
    python3 -c 'import fcntl, struct
fcntl.ioctl(9, 0x400454ca, struct.pack("16sH22x", b"tun0", 1))'
    ip address add 10.8.0.6/24 dev tun0; ip link set tun0 up
    """


def bridge(name, address, *ports):
    return f"""ip link add {name} up type bridge
        ip address add {address} dev {name}
        for port in {" ".join(ports)}; do ip link set $port master {name}; done
        """


def guest_bridge(name, port="veth1a2b"):
    return (f"card {port}\n" + bridge(name, "172.17.0.1/16", port)
            + f"running {name}\n")


def routes(*rows):
    return "Iface\tDestination\n" + "".join(
        f"{name}\t{to}\t{gateway}\t0003\t0\t0\t0\t{mask}\t0\t0\t0\n"
        for name, to, gateway, mask in rows)


@pytest.fixture
def pi(tmp_path):
    return machine.Machine(tmp_path)


@pytest.mark.parametrize("network, shown", [
    (UNPLUGGED + guest_bridge("docker0"), "no network"),
    (UNPLUGGED + guest_bridge("mine", "c1"), "no network"),
    (guest_bridge("virbr0", "vnet0") + LAN, "192.168.1.42"),
    ("card veth9 10.1.1.1/24", "no network"),
    (guest_bridge("docker0") + "card eth0\n"
     + bridge("br0", "192.168.1.7/24", "eth0") + "running br0", "192.168.1.7"),
    (UNPLUGGED + "card vnet0\n" + bridge("br0", "10.0.0.7/8", "eth0 vnet0")
     + "running br0", "no network"),
    (guest_bridge("docker0") + "card eth0 2001:db8::7/64", "2001:db8::7"),
    (guest_bridge("docker0") + "card eth0 169.254.3.4/16", "169.254.3.4"),
], ids=["docker", "any name", "beside a card", "no bridge", "holds a card",
        "holds a dead card", "IPv6 alone", "no DHCP"])
def test_a_guest_s_bridge_is_never_the_address(pi, network, shown):
    assert shows(status(pi, "page: address", after=network), shown)


@pytest.mark.parametrize("network, settings, shown", [
    (LAN, "", "192.168.1.42"), (UNPLUGGED, "", "no network"),
    (LAN, "interface: tun0", "10.8.0.6")], ids=["up", "cable out", "named"])
def test_a_full_tunnel(pi, network, settings, shown):
    try:
        open("/dev/net/tun", "r+b", buffering=0).close()
    except OSError as error:
        pytest.skip(f"no tunnel can be made: {error}")
    pi.write("proc/net/route", routes(
        ("tun0", "00000000", "0100080A", "00000000"),
        ("eth0", "0A0200C0", "0101A8C0", "FFFFFFFF")))
    seen = status(pi, f"page: address\n{settings}",
                  after=TUNNEL + "card eth1 10.9.9.9/24\n" * (network == LAN)
                  + network)
    assert shows(seen, shown)


def test_of_two_cards_that_of_the_first_default_route(pi):
    pi.write("proc/net/route", routes(*(
        (name, "00000000", "0101A8C0", "00000000")
        for name in ("wlan0", "eth0"))))
    seen = status(pi, "page: address", after=LAN + "card wlan0 10.0.0.5/8")
    assert shows(seen, "10.0.0.5")


def test_a_lasting_ipv6_address_is_preferred(pi):
    network = """card eth0 2001:db8::1/64
        ip address add 2001:db8::2/64 dev eth0 nodad"""
    for fleeting, lasting in (1, 2), (2, 1):
        pi.write("proc/net/if_inet6",
                 f"20010db8{fleeting:024} 02 40 00 01 eth0\n")
        assert shows(status(pi, "page: address", after=network),
                     f"2001:db8::{lasting}")


@pytest.mark.parametrize("canvas, page, size, rows", [
    ("128x64", "", 8, [19]), ("128x32", "", 8, [19]),
    ("96x16", "page: address", 6, [19]),
    ("64x48", "page: address", 8, [9, 19, 29]),
    ("128x64", "page size=12: address", 12, [19])])
def test_all_of_a_long_address(pi, canvas, page, size, rows):
    seen = status(pi, page, "--canvas", canvas, after=f"card eth0 {LONG}/64")
    for start, end in zip([0, *rows], [*rows, None]):
        assert shows(seen, LONG[start:end], size), LONG[start:end]


@pytest.mark.parametrize("line", [
    "eth1 # wired", '"eth1"', "'eth1'\t#wired", "\u00a0eth1\u00a0", "“eth1”"])
def test_an_interface_with_a_comment_or_quotes(pi, line):
    seen = status(pi, f"page: address\ninterface:{line}",
                  after=LAN + "card eth1 10.0.0.5/8")
    assert shows(seen, "10.0.0.5")


def test_a_mistyped_interface(pi):
    assert warns(status(pi, "interface: eht0", after=LAN), "No interface",
                 "eht0")
