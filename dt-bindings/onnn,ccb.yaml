# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/auxdisplay/onnn,ccb.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Sanyo / ON Semiconductor CCB bus with several LCD controllers

maintainers:
  - lc758xx contributors <lc758xx@example.org>

description:
  Chips with different addresses can share CE, CL and DI. The wires are three
  GPIOs, or an SPI controller and one GPIO. A chip on its own needs no such node.

properties:
  compatible:
    const: onnn,ccb

  reg:
    description: On SPI, a chip select that is left unconnected.
    maxItems: 1

  spi-cpha: true
  spi-cpol: true

  ce-gpios:
    maxItems: 1

  cl-gpios:
    maxItems: 1

  di-gpios:
    maxItems: 1

  clock-frequency:
    description:
      The highest rate of CL. The chips take up to 3.125 MHz, and a bus with an
      LC7571x up to 1 MHz.
    minimum: 1000
    default: 500000

  onnn,cl-idle-high:
    description: CL rests high.
    type: boolean

  "#address-cells":
    const: 1

  "#size-cells":
    const: 0

patternProperties:
  "^lcd@[0-9a-f]{2}$":
    $ref: onnn,lc75848.yaml#

    properties:
      reg:
        enum: [0x41, 0x42, 0x44, 0x45, 0x4b, 0x4e, 0x67, 0x83, 0x85]

      ce-gpios: false

    required:
      - reg

required:
  - compatible
  - ce-gpios
  - "#address-cells"
  - "#size-cells"

dependencies:
  spi-cpha: [spi-cpol]
  spi-cpol: [spi-cpha]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      required: [reg]
    then:
      properties:
        cl-gpios: false
        di-gpios: false
        clock-frequency: false
        onnn,cl-idle-high: false
    else:
      required: [cl-gpios, di-gpios]

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    ccb {
        compatible = "onnn,ccb";
        ce-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
        cl-gpios = <&gpio 11 GPIO_ACTIVE_HIGH>;
        di-gpios = <&gpio 10 GPIO_ACTIVE_HIGH>;
        #address-cells = <1>;
        #size-cells = <0>;

        lcd@41 {
            compatible = "onnn,lc75824";
            reg = <0x41>;
        };

        lcd@42 {
            compatible = "onnn,lc75854";
            reg = <0x42>;
            do-gpios = <&gpio 23 GPIO_ACTIVE_HIGH>;
        };
    };
