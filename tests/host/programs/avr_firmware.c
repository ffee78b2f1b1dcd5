/* For an ATmega328P at 16 MHz, with the display on its UART. */
#define F_CPU 16000000UL
#include <avr/io.h>
#include <util/delay_basic.h>

#include "meter_host.h"

static void write_byte(void* context, unsigned char byte) {
  (void)context;
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = byte;
}

static int read_byte(void* context, unsigned timeout_ms) {
  (void)context;
  for (uint32_t slices = timeout_ms * 100UL; bit_is_clear(UCSR0A, RXC0); --slices) {
    if (slices == 0) return -1;
    _delay_loop_2(F_CPU / 400000);
  }
  return UDR0;
}

int main(void) {
  UBRR0 = 8;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0);
  edip_port port = edip_uart_port(write_byte, read_byte, 0);
  /* The simulated clock runs on while a busy computer holds the display up. */
  port.timeout_ms = 60000;
  edip_display display;
  meter_init(&display, &port);
  if (meter_check(&display) != EDIP_OK) return 1;

  /* More than an int holds here. */
  const int32_t step = 70005;
  int32_t value = -step;
  for (edip_event event = {.kind = EDIP_EVENT_RESTARTED};; edip_poll(&display, &event)) {
    if (event.kind == EDIP_EVENT_RESTARTED) {
      edip_set_string(&display, &meter_field_note, METER_READY);
    } else if (event.kind == EDIP_EVENT_KEY && event.number == METER_MORE) {
      value += step;
      edip_set_text(&display, &meter_field_note, "Пуск 5 €");
    } else {
      continue;
    }
    edip_set_number(&display, &meter_field_value, value, 1);
  }
}
