# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/onnn,lc75848.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sanyo / ON Semiconductor LC758xx LCD and LC7571x VFD controllers

maintainers:
  - lc758xx contributors <lc758xx@example.org>

description:
  These drive a multiplexed LCD glass, and are written to over Sanyo's CCB bus,
  which is made of three GPIOs, or of an SPI controller and one GPIO. Each glass
  is wired in its own way, which the child nodes describe. A segment is named by
  its D number in the datasheet (AD number on the LC75810) at onnn,duty.
  The LC7571x drive a vacuum fluorescent tube instead, and extra anode n of its
  grid g is segment 8 * (g - 1) + n.

properties:
  compatible:
    oneOf:
      - enum:
          - onnn,lc75710
          - onnn,lc75711
          - onnn,lc75712
          - onnn,lc75808
          - onnn,lc75810
          - onnn,lc75823
          - onnn,lc75824
          - onnn,lc75826
          - onnn,lc75844
          - onnn,lc75847
          - onnn,lc75848
          - onnn,lc75853
          - onnn,lc75854
          - onnn,lc75874
          - onnn,lc75878
          - onnn,lc75883
      - items:
          - const: silan,sc75823
          - const: onnn,lc75823

  reg:
    description:
      On SPI, a chip select that is left unconnected. Under an onnn,ccb node,
      the chip's write address.
    maxItems: 1

  spi-cpha: true
  spi-cpol: true

  label:
    pattern: "^[^./][^/]{0,30}$"

  ce-gpios:
    maxItems: 1

  cl-gpios:
    maxItems: 1

  di-gpios:
    maxItems: 1

  do-gpios:
    description: The key data output. On SPI it is wired to MISO as well.
    maxItems: 1

  inh-gpios:
    description: The display inhibit input, which is active low.
    maxItems: 1

  reset-gpios:
    maxItems: 1

  vdd-supply: true

  vlcd-supply:
    description: VLCD, or on an LC7571x the tube's VFL.

  clock-frequency:
    description:
      The highest rate of CL. The chips take up to 3.125 MHz, and the LC7571x
      up to 1 MHz.
    minimum: 1000
    default: 500000

  onnn,cl-idle-high:
    description: CL rests high.
    type: boolean

  onnn,duty:
    description:
      The number of COM lines of the glass. Where there is a choice, the default
      is 4 or 8.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [3, 4, 8, 9, 10]

  onnn,bias:
    description: The glass is made for a bias of one over this.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [2, 3]
    default: 3

  onnn,contrast:
    description:
      The step of the contrast circuit that suits the glass. The highest is the
      default, and drives it with all of VLCD.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 11

  onnn,double-frame-rate:
    description: The glass needs the higher frame rate (FC).
    type: boolean

  onnn,refresh-ms:
    description:
      The chip can lose its state unnoticed, as on a detachable faceplate, and
      must be sent all of it this often. 0 is never.
    oneOf:
      - const: 0
      - minimum: 20
        maximum: 86400000
    default: 0

  onnn,font-width:
    description: The width of a character of the glass, in dots.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [5, 6]
    default: 5

  onnn,digits:
    description:
      The grids of the tube, or the characters of the glass if fewer than the
      chip drives.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 16

  onnn,grid1-left:
    description: Grid 1 is at the left of the tube, and not at its right.
    type: boolean

  onnn,custom-rom:
    description: The character ROM is not the standard one.
    type: boolean

  onnn,framebuffer:
    description: The characters of the glass also serve as a graphic display.
    type: boolean

  onnn,key-rows:
    description: Key scan outputs. The fifth and sixth take the last two S pins.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 4
    maximum: 6
    default: 6

  linux,keycodes:
    description: The codes of KD1 to KD30. 0 is none.
    minItems: 1
    maxItems: 30

  autorepeat: true

  wakeup-source: true

  gpio-controller: true

  "#gpio-cells":
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 12

  ngpios:
    description:
      The number of output ports. The LC75808, LC75848 and LC75878 have four, on
      pins of their own. The others give up S pins from S1 on, by default none.
    maximum: 12

  "#address-cells":
    const: 1

  "#size-cells":
    const: 0

  lamps:
    description:
      LEDs on the chip's own ports. They come and go with the display.
    $ref: /schemas/leds/leds-gpio.yaml#

  leds:
    description: Icons and bar graphs.
    type: object
    additionalProperties: false

    patternProperties:
      "^led-[0-9a-f]+$":
        $ref: /schemas/leds/common.yaml#
        unevaluatedProperties: false

        properties:
          segments:
            $ref: /schemas/types.yaml#/definitions/uint32-array
            minItems: 1
            maxItems: 255
            items:
              minimum: 1
              maximum: 930

          onnn,bar:
            description: The segments are the steps of a bar, the lowest first.
            type: boolean

        required:
          - segments

patternProperties:
  "^line@[0-7]$":
    description: A row of digits or a dot matrix. Lines count from 0 with no gap.
    type: object
    additionalProperties: false

    properties:
      reg:
        maximum: 7

      "#address-cells":
        const: 1

      "#size-cells":
        const: 0

      onnn,columns:
        description: Runs of S pins, from left to right. A run may descend.
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        minItems: 1
        maxItems: 106
        items:
          minItems: 2
          maxItems: 2
          items:
            minimum: 1
            maximum: 106

      onnn,rows:
        description: Runs of COM lines, from top to bottom. A run may descend.
        $ref: /schemas/types.yaml#/definitions/uint32-matrix
        minItems: 1
        maxItems: 10
        items:
          minItems: 2
          maxItems: 2
          items:
            minimum: 1
            maximum: 10

      onnn,width:
        description: The dots in each row of onnn,pixels.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 1
        maximum: 255

      onnn,pixels:
        description: The segment of each dot, in up to 64 rows. 0 is none.
        $ref: /schemas/types.yaml#/definitions/uint32-array
        minItems: 1
        maxItems: 16320
        items:
          maximum: 930

      onnn,cell-width:
        description: The glass has a gap after every so many columns.
        $ref: /schemas/types.yaml#/definitions/uint32
        minimum: 5
        maximum: 8

      onnn,framebuffer:
        description: The matrix also serves as a graphic display.
        type: boolean

    patternProperties:
      "^digit@[0-7]?[0-9a-f]$":
        description: Digits count from 0 at the left with no gap.
        type: object
        additionalProperties: false

        properties:
          reg:
            maximum: 127

          segments:
            description: |
              The segment of each stroke, or 0 where the glass has none. One
              segment may stand for several strokes.
                7 entries: a b c d e f g
               14 entries: a b c d e f g1 g2 h i j k l m
               16 entries: a1 a2 b c d1 d2 e f g1 g2 h i j k l m
              h, i and j are the upper inner strokes from left to right, and
              k, l and m the lower ones.
            $ref: /schemas/types.yaml#/definitions/uint32-array
            oneOf:
              - minItems: 7
                maxItems: 7
              - minItems: 14
                maxItems: 14
              - minItems: 16
                maxItems: 16
            minItems: 7
            maxItems: 16
            items:
              maximum: 930

          onnn,pieces:
            description:
              For strokes that are made of several segments. Each pair is a
              number of segments, and another segment that lights with it.
            $ref: /schemas/types.yaml#/definitions/uint32-matrix
            minItems: 1
            maxItems: 16
            items:
              minItems: 2
              maxItems: 2
              items:
                minimum: 1
                maximum: 930

          onnn,centre:
            description:
              The segment where the inner strokes meet. It is lit when two or
              more of g1, g2, h, i, j, k, l and m are.
            $ref: /schemas/types.yaml#/definitions/uint32
            maximum: 930

          onnn,point:
            description: The segment of the point after the digit.
            $ref: /schemas/types.yaml#/definitions/uint32
            maximum: 930

          onnn,colon:
            description: The segment of the colon after the digit.
            $ref: /schemas/types.yaml#/definitions/uint32
            maximum: 930

        required:
          - reg
          - segments

    required:
      - reg

    oneOf:
      - required: [digit@0]
      - required:
          - onnn,columns
          - onnn,rows
      - required:
          - onnn,width
          - onnn,pixels

required:
  - compatible

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]
  wakeup-source: [do-gpios]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - $ref: /schemas/input/input.yaml#

  - if:
      required: [reg]
    then:
      properties:
        cl-gpios: false
        di-gpios: false
        clock-frequency: false
        onnn,cl-idle-high: false
    else:
      required: [ce-gpios, cl-gpios, di-gpios]

  # A chip select is a small number, and an address is not.
  - if:
      properties:
        reg:
          maximum: 0x3f
    then:
      required: [ce-gpios]

  - if:
      properties:
        compatible:
          contains:
            const: onnn,lc75810
    then:
      properties:
        inh-gpios: false
      patternProperties:
        "^line@": false
    else:
      properties:
        onnn,custom-rom: false
        onnn,font-width: false
        onnn,framebuffer: false

  - if:
      properties:
        compatible:
          contains:
            pattern: "^onnn,lc7571[0-2]$"
    then:
      properties:
        autorepeat: false
        do-gpios: false
        gpio-controller: false
        inh-gpios: false
        linux,keycodes: false
        ngpios: false
        onnn,bias: false
        onnn,contrast: false
        onnn,duty: false
      patternProperties:
        "^line@": false
      required:
        - onnn,digits
    else:
      properties:
        onnn,grid1-left: false

  - if:
      properties:
        compatible:
          contains:
            pattern: "^onnn,lc75(71[0-2]|810)$"
    then:
      properties:
        onnn,digits: true
    else:
      properties:
        onnn,digits: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75710
              - onnn,lc75711
              - onnn,lc75712
              - onnn,lc75810
              - onnn,lc75883
    then:
      properties:
        reset-gpios: true
    else:
      properties:
        reset-gpios: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75853
              - onnn,lc75854
              - onnn,lc75883
    then:
      properties:
        inh-gpios: false
        ngpios:
          enum: [0, 2, 3, 4]
    else:
      properties:
        onnn,key-rows: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75810
              - onnn,lc75823
              - onnn,lc75824
              - onnn,lc75826
              - onnn,lc75844
              - onnn,lc75847
              - onnn,lc75848
              - onnn,lc75874
              - onnn,lc75878
    then:
      properties:
        autorepeat: false
        do-gpios: false
        linux,keycodes: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75808
              - onnn,lc75810
              - onnn,lc75848
              - onnn,lc75878
    then:
      properties:
        onnn,bias: false
        onnn,duty:
          minimum: 8

  - if:
      properties:
        compatible:
          contains:
            const: onnn,lc75808
    then:
      properties:
        onnn,duty:
          const: 8

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75823
              - onnn,lc75853
              - onnn,lc75883
    then:
      properties:
        onnn,duty:
          const: 3
        onnn,contrast: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75824
              - onnn,lc75826
              - onnn,lc75844
              - onnn,lc75854
              - onnn,lc75874
    then:
      properties:
        onnn,duty:
          const: 4
        onnn,contrast: false

  - if:
      properties:
        compatible:
          contains:
            const: onnn,lc75847
    then:
      properties:
        onnn,duty:
          maximum: 4
        onnn,contrast:
          maximum: 6

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75826
              - onnn,lc75847
              - onnn,lc75874
    then:
      properties:
        ngpios:
          maximum: 8

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75808
              - onnn,lc75844
              - onnn,lc75848
              - onnn,lc75878
    then:
      properties:
        ngpios:
          maximum: 4

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75810
              - onnn,lc75823
    then:
      properties:
        gpio-controller: false
        ngpios: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - onnn,lc75810
              - onnn,lc75847
              - onnn,lc75848
    then:
      properties:
        onnn,double-frame-rate: true
    else:
      properties:
        onnn,double-frame-rate: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    lcd {
        compatible = "onnn,lc75847";
        ce-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        cl-gpios = <&gpio 11 GPIO_ACTIVE_HIGH>;
        di-gpios = <&gpio 10 GPIO_ACTIVE_HIGH>;
        inh-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
        onnn,duty = <4>;
        gpio-controller;
        #gpio-cells = <2>;
        ngpios = <1>;
        #address-cells = <1>;
        #size-cells = <0>;

        line@0 {
            reg = <0>;
            #address-cells = <1>;
            #size-cells = <0>;

            digit@0 {
                reg = <0>;
                segments = <9 10 11 12 13 14 15>;
                onnn,point = <16>;
            };
        };

        leds {
            led-0 {
                function = "stereo";
                segments = <21>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        lcd@0 {
            compatible = "onnn,lc75848";
            reg = <0>;
            spi-max-frequency = <500000>;
            ce-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            #address-cells = <1>;
            #size-cells = <0>;

            line@0 {
                reg = <0>;
                onnn,columns = <1 40>, <80 41>;
                onnn,rows = <1 7>;
                onnn,cell-width = <5>;
            };
        };
    };
