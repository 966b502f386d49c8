// SPDX-License-Identifier: GPL-2.0-only
// A 128x32 module at address 0x3c. Write your I2C controller's path for
// \_SB.I2C1, in all three places.
DefinitionBlock ("", "SSDT", 2, "LINUX", "OLED", 1)
{
    External (\_SB.I2C1, DeviceObj)

    Scope (\_SB.I2C1)
    {
        Device (OLED)
        {
            Name (_HID, "PRP0001")
            Name (_CRS, ResourceTemplate ()
            {
                I2cSerialBusV2 (0x3c, ControllerInitiated, 400000,
                                AddressingMode7Bit, "\\_SB.I2C1")
            })
            Name (_DSD, Package ()
            {
                // This UUID says that device properties follow.
                ToUUID ("daffd814-6eba-4d8c-8a91-bc9bbf4aa301"),
                Package ()
                {
                    Package () { "compatible", "solomon,ssd1306" },
                    // A 128x64 module needs none of these. A flag is
                    // set by being there, whatever its value.
                    Package () { "solomon,height", 32 },
                    Package () { "solomon,com-invdir", 1 },
                    Package () { "solomon,com-seq", 1 },
                }
            })
        }
    }
}
