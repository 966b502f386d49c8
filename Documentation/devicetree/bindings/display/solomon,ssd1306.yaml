# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1306.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: SSD1306 family OLED controllers

maintainers:
  - Ssd1306drm maintainers <maintainers@users.noreply.ssd1306drm.example>

description: |
  A monochrome OLED controller and its glass, on I2C, on SPI, or on a parallel
  bus of GPIO lines. This extends the kernel's binding for the same compatibles.

  A compatible stands for the module that it names, or for its chip's common
  one, upright. A property changes only what it names. solomon,width and
  solomon,height are those of the upright picture, and a size that is sold as a
  module gets that module's wiring.

  Nodes for the kernel's own drivers keep their meaning, on sinowealth,sh1106
  and on the solomon compatibles other than ssd1312:
  - One with buswidth is for fbtft, and gets what fbtft did.
  - One with solomon,page-offset, solomon,com-invdir, solomon,segment-no-remap
    or a *fb-i2c compatible gets the defaults of the kernel's binding: glass as
    large as the chip's RAM, and only the flags that the node has. The usual
    modules then need solomon,com-invdir.

  A value that the chip cannot take is refused at probe, with its range in the
  log. A flag for something that the chip lacks is ignored with a warning.

properties:
  compatible:
    oneOf:
      - enum:
          - chipwealth,ch1115
          - chipwealth,ch1116
          - sinowealth,sh1106
          - sinowealth,sh1106-72x40
          - sinowealth,sh1107
          - sinowealth,sh1107-128x64
          - sinowealth,sh1107-80x128
          - sinowealth,sh1107-m5stack
          - sinowealth,sh1107-waveshare
          - solomon,ssd1305
          - solomon,ssd1306
          - solomon,ssd1306b
          - solomon,ssd1307
          - solomon,ssd1309
          - solomon,ssd1312
          - solomon,ssd1315
      - deprecated: true
        enum:
          - solomon,ssd1305fb-i2c
          - solomon,ssd1306fb-i2c
          - solomon,ssd1307fb-i2c
          - solomon,ssd1309fb-i2c

  reg:
    maxItems: 1

  reset-gpios:
    maxItems: 1
    description:
      RES#. It is held low for 10 ms, and the chip is then left alone for 100 ms.
      The flag should say active low. Older nodes say active high and mean the
      same, so a high level is taken to reset only if a chip on I2C does not
      answer otherwise. Without this line the module is taken to have an RC
      reset, and is left alone for 200 ms after it may have got power.

  solomon,reset-inverted:
    type: boolean
    description: An inverter lies between reset-gpios and RES#, so a high level resets.

  dc-gpios:
    maxItems: 1
    description: D/C#, high for data. SPI without it is 3-wire.

  spi-max-frequency: true
  spi-cpol: true
  spi-cpha: true

  db-gpios:
    minItems: 8
    maxItems: 8
    description: D0 to D7 of a parallel bus.

  cs-gpios:
    maxItems: 1
    description: CS# of a parallel bus, active low, unless it is tied low.

  wr-gpios:
    maxItems: 1
    description: WR# of an 8080 bus, active low.

  rd-gpios:
    maxItems: 1
    description: RD# of an 8080 bus, active low, unless it is tied high.

  enable-gpios:
    maxItems: 1
    description: E of a 6800 bus, active high.

  rw-gpios:
    maxItems: 1
    description: R/W# of a 6800 bus, high for reading, unless it is tied low.

  pwms:
    maxItems: 1
    description: The SSD1307's PWM, which runs at half duty while the panel is on.

  vbat-supply:
    description: Feeds the charge pump, or the whole module.

  vcc-supply:
    description: Feeds the glass, or the whole module.

  solomon,external-vcc:
    type: boolean
    description: The glass has a supply of its own, so the charge pump stays off.

  solomon,internal-vcc:
    type: boolean
    description:
      The SH1107's own converter feeds the glass. It is off by default, except
      on sinowealth,sh1107-m5stack.

  solomon,charge-pump-microvolt:
    description: |
      The first of each list is the default.
      SSD1306: 7.5 V. SSD1306B: 7.5, 6, 8.5 or 9 V. SSD1315: 7.5, 8.5 or 9 V.
      SH1106: 8, 6.4, 7.4 or 9 V; 9 V on sinowealth,sh1106-72x40.
      CH1115: 9, 7.4, 8 or 10 V. CH1116: 9 V. SSD1312: 7.5 V.
    enum: [6000000, 6400000, 7400000, 7500000, 8000000, 8500000, 9000000, 10000000]

  solomon,internal-iref-microamp:
    description:
      Use the current reference within an SSD1306B or SSD1315, which may have
      been sold as an SSD1306. The default is 0, the external one, except that
      72x40 glass has no resistor for that and gets 30.
    enum: [0, 19, 30]

  solomon,ignore-nak:
    type: boolean
    description:
      The module never acknowledges on I2C. The adapter must be able to ignore
      that, and an absent module then goes unnoticed.

  solomon,max-transfer-bytes:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 65535
    default: 255
    description: The longest I2C transfer, not counting the address.

  solomon,write-only:
    type: boolean
    description:
      Never read from the chip. A brown-out is then repaired later,
      and an SH1106 that was sold as an SSD1306 is not recognised.

  solomon,plain-mode:
    type: boolean
    description:
      Send only what the common libraries send, which is whole frames in one
      addressing mode. There is no reading and no background repair.

  solomon,start-line-scroll:
    type: boolean
    description:
      A module that scans fewer than 64 lines has all of the chip's RAM, so its
      start line may be moved.

  solomon,deep-dim:
    type: boolean
    description: The glass stays lit at the lowest VCOMH, so that may be used to dim it.

  solomon,boot-on:
    type: boolean
    description:
      The boot loader has lit the panel. The chip and its reset are left alone,
      and its supplies on, until a client draws or blanks. It is then taken over
      without going dark. The console is such a client. Switched supplies need
      regulator-boot-on, or they are cut before the driver can claim them.

  solomon,keep-picture:
    type: boolean
    description: Leave the panel lit at power-off and reboot.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    description:
      The glass is mounted turned counter-clockwise by so many degrees. The
      picture is turned to make up for it.

  flip-horizontal:
    type: boolean
    description: Mirror the upright picture from left to right.

  flip-vertical:
    type: boolean
    description: Mirror the upright picture from top to bottom.

  width-mm:
    minimum: 1
    maximum: 1000
    description: Before rotation. The default is that of the usual module.

  height-mm:
    minimum: 1
    maximum: 1000
    description: Before rotation. The default is that of the usual module.

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 132
    description:
      In pixels, before rotation. At most 132 on SSD1305, SH1106 and CH1116,
      and 128 on the others.

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 128
    description:
      In pixels, before rotation. At most 39 on SSD1307, 128 on SH1107, and 64
      on the others. Only the SH1106 and SH1107 can have fewer than 16. The
      SH1107 has a multiple of 8.

  solomon,page-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    description:
      The first page of RAM that is written; at most 7 except on SH1107. The
      default is 0, except that the picture is centred on an SH1107.

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 131
    description:
      The first column of RAM that is written, before rotation. The default is
      the module's, or 0 under the kernel's binding. Other glass is centred on
      an SH1106 or CH1116. With a value above 0, an SH1107 scans all columns.

  solomon,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 127
    description:
      The chip's display offset, in lines; at most 63 except on SH1107. The
      default is 0, or what the module or its centred glass needs.

  solomon,prechargep1:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15
    default: 2
    description: The low nibble of the precharge register, in clocks.

  solomon,prechargep2:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 15
    default: 2
    description: The high nibble of the precharge register, in clocks.

  solomon,dclk-div:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 16
    description: The clock divider. The default is 2 on SSD1307, and 1 on the others.

  solomon,dclk-frq:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 15
    description:
      The oscillator setting. The default is 5 on SH and CH chips, 7 on SSD1305,
      12 on SSD1307, 10 on SSD1309, and 8 on the others.

  solomon,segment-no-remap:
    type: boolean
    description: Column 0 is on the first SEG pin rather than the last.

  solomon,com-invdir:
    type: boolean
    description: Rows are scanned from the last COM pin.

  solomon,com-seq:
    type: boolean
    description: The COM pins are in sequence rather than interleaved.

  solomon,com-lrremap:
    type: boolean
    description: The left and right COM pins are swapped. Ignored on SH and CH chips and SSD1312.

  solomon,lookup-table:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 4
    maxItems: 4
    items:
      minimum: 31
      maximum: 63
    description: Pulse widths of bank 0 and of colours A to C. Ignored except on SSD1305.

  solomon,area-color-enable:
    type: boolean
    description: The glass has coloured areas. Ignored except on SSD1305.

  solomon,low-power:
    type: boolean
    description: Use the low power mode. Ignored except on SSD1305.

  buswidth:
    $ref: /schemas/types.yaml#/definitions/uint32
    deprecated: true
    description:
      Marks a node for fbtft. The picture is upright without further flags,
      anything but black is lit, and the polarity flags of GPIOs are ignored.

  rotate:
    $ref: /schemas/types.yaml#/definitions/uint32
    deprecated: true
    enum: [0, 90, 180, 270]
    description: With buswidth, the same as rotation.

patternProperties:
  "^(sinowealth,)?(width|height)$|^sinowealth,page-offset$":
    $ref: /schemas/types.yaml#/definitions/uint32
    deprecated: true
    description: With buswidth, the same as the solomon property of that name.

  "^(bgr|bpp|debug|fps)$":
    deprecated: true
    description: Found in nodes for fbtft, and ignored.

required:
  - compatible

dependencies:
  solomon,reset-inverted: [reset-gpios]
  db-gpios: [dc-gpios]
  wr-gpios: [db-gpios]
  enable-gpios: [db-gpios]

allOf:
  - if:
      required: [db-gpios]
    then:
      oneOf:
        - required: [wr-gpios]
        - required: [enable-gpios]
    else:
      required: [reg]

  - if:
      properties:
        compatible:
          contains:
            enum: ["solomon,ssd1307", "solomon,ssd1307fb-i2c"]
    then:
      required: [pwms]

  - if:
      not:
        properties:
          compatible:
            contains:
              pattern: "^sinowealth,sh1107"
    then:
      properties:
        solomon,height:
          maximum: 64
        solomon,page-offset:
          maximum: 7
        solomon,com-offset:
          maximum: 63

  - if:
      required: ["solomon,internal-iref-microamp"]
    then:
      properties:
        compatible:
          enum: ["solomon,ssd1306", "solomon,ssd1306b", "solomon,ssd1306fb-i2c", "solomon,ssd1315"]

additionalProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@3c {
            compatible = "solomon,ssd1306";
            reg = <0x3c>;
        };

        oled@3d {
            compatible = "solomon,ssd1306";
            reg = <0x3d>;
            solomon,height = <32>;
            rotation = <180>;
        };
    };
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@0 {
            compatible = "sinowealth,sh1106";
            reg = <0>;
            spi-max-frequency = <4000000>;
            dc-gpios = <&gpio 24 0>;
            reset-gpios = <&gpio 25 1>;
        };
    };
  - |
    oled {
        compatible = "solomon,ssd1309";
        db-gpios = <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>,
                   <&gpio 8 0>, <&gpio 9 0>, <&gpio 10 0>, <&gpio 11 0>;
        dc-gpios = <&gpio 24 0>;
        wr-gpios = <&gpio 23 1>;
        reset-gpios = <&gpio 25 1>;
    };
