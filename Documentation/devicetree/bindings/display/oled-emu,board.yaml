# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/oled-emu,board.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Emulated board for SSD1306-family OLED panels

maintainers:
  - Ssd1306drm maintainers <maintainers@users.noreply.ssd1306drm.example>

description:
  A board that exists only in the oled_emu module. It has 128 GPIO lines, 8 PWM
  channels, and the buses and physical panels that its children list. The node
  that a panel driver binds to is a child of a bus, as on real hardware.

properties:
  compatible:
    const: oled-emu,board

  gpio-controller: true

  '#gpio-cells':
    const: 2

  '#pwm-cells':
    const: 3

patternProperties:
  '^i2c-[0-9]+$':
    type: object
    $ref: /schemas/i2c/i2c-controller.yaml#
    unevaluatedProperties: false
    properties:
      compatible:
        const: oled-emu,i2c
      label: true
      oled-emu,options:
        $ref: /schemas/types.yaml#/definitions/string
        description: Options of the emulator's i2c command.
    required:
      - label

  '^spi-[0-9]+$':
    type: object
    additionalProperties:
      type: object
    properties:
      compatible:
        const: oled-emu,spi
      label: true
      '#address-cells':
        const: 1
      '#size-cells':
        const: 0
      oled-emu,options:
        $ref: /schemas/types.yaml#/definitions/string
        description: Options of the emulator's spi command.
    required:
      - label

  '^panel-[0-9]+$':
    type: object
    additionalProperties: false
    properties:
      compatible:
        const: oled-emu,panel
      label: true
      oled-emu,options:
        $ref: /schemas/types.yaml#/definitions/string
        description:
          Options of the emulator's panel command. They name a bus by its label.
    required:
      - compatible
      - label
      - oled-emu,options

required:
  - compatible
  - gpio-controller
  - '#gpio-cells'

additionalProperties: false

examples:
  - |
    oled-emu {
        compatible = "oled-emu,board";
        gpio-controller;
        #gpio-cells = <2>;

        i2c-1 {
            compatible = "oled-emu,i2c";
            label = "i2c1";
            #address-cells = <1>;
            #size-cells = <0>;
        };

        panel-0 {
            compatible = "oled-emu,panel";
            label = "oled0";
            oled-emu,options = "chip=sh1106 bus=i2c1";
        };
    };
