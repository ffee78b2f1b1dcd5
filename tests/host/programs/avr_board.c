/* Runs a firmware in simavr, with its UART on a port. Usage: board FIRMWARE.elf PORT */
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

#include "edip_desktop.h"

enum { STEPS_BETWEEN_TRANSFERS = 2000 };

static void on_byte_from_avr(avr_irq_t* irq, uint32_t byte, void* line) {
  (void)irq;
  edip_desktop_write(line, (unsigned char)byte);
}

int main(int argc, char** argv) {
  static elf_firmware_t firmware;
  edip_desktop line;
  if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0) return 2;
  if (!edip_desktop_open(&line, argv[2], 115200)) return 2;
  avr_t* avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  firmware.frequency = 16000000;
  avr_load_firmware(avr, &firmware);

  /* Without these flags the UART neither prints nor sleeps. */
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  avr_irq_t* to_avr = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT);
  avr_irq_t* from_avr = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT);
  avr_irq_register_notify(from_avr, on_byte_from_avr, &line);

  while (!line.closed) {
    for (int step = 0; step < STEPS_BETWEEN_TRANSFERS; ++step) {
      const int state = avr_run(avr);
      if (state == cpu_Done || state == cpu_Crashed) return 1;
    }
    edip_desktop_flush(&line);
    const int byte = edip_desktop_read(&line, 0);
    if (byte >= 0) avr_raise_irq(to_avr, (uint32_t)byte);
  }
  return 0;
}
