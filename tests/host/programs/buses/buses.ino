// One display on I2C and one on SPI.
#include <meter_host.h>
#include <edip_arduino_i2c.h>
#include <edip_arduino_spi.h>

EdipI2c i2c;
EdipSpi spi(10);
edip_display displays[2];

void setup() {
  Wire.begin();
  SPI.begin();
  const edip_port ports[] = {i2c.port(), spi.port()};
  meter_init(&displays[0], &ports[0]);
  meter_init(&displays[1], &ports[1]);
}

void loop() {
  for (edip_display& display : displays) {
    edip_set_number(&display, &meter_field_value, analogRead(A0), 1);
    edip_YH(&display, 50);
  }
}
