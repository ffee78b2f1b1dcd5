/* The protocol, the poll and one field. The port's functions are the firmware's, and do not count.
 */
#include "meter_host.h"

static edip_display display;

void run(const edip_port* port, const char* text) {
  edip_event event;
  meter_init(&display, port);
  edip_poll(&display, &event);
  edip_set_number(&display, &meter_field_value, event.value, 1);
  edip_set_text(&display, &meter_field_value, text);
}
