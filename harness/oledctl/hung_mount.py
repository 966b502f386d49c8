# SPDX-License-Identifier: GPL-2.0-only
"""Mount a file system that takes requests and never answers, as sshfs may.

Run it in a mount namespace of its own. It prints a line once it is mounted.
"""
import ctypes
import os
import struct
import sys

HEADER = struct.Struct("IIQ")
INIT_REPLY = struct.pack("IIIIHHI", 7, 22, 0, 0, 0, 0, 4096)


def main() -> None:
    device = os.open("/dev/fuse", os.O_RDWR)
    options = f"fd={device},rootmode=40000,user_id=0,group_id=0"
    if ctypes.CDLL(None, use_errno=True).mount(
            b"server", os.fsencode(sys.argv[1]), b"fuse", 0, options.encode()):
        sys.exit(os.strerror(ctypes.get_errno()))
    _, _, request = HEADER.unpack_from(os.read(device, 1 << 20))
    os.write(device, HEADER.pack(HEADER.size + len(INIT_REPLY), 0, request)
             + INIT_REPLY)
    print("mounted", flush=True)
    while True:
        os.read(device, 1 << 20)


if __name__ == "__main__":
    main()
