/* The water bath's controller, for a desktop and with pretend water. See docs/host.md. */
#include <stdio.h>
#include <string.h>

#include "bath_host.h"
#include "edip_desktop.h"

/* From the display: bytes of #SB besides each screen's number, a key's code, and an input's bit. */
enum { TICK = 0, FIRST_LANGUAGE = 100, BACKSPACE = 8, LEVEL_SWITCH = 0x01 };
/* Temperatures are in tenths of a degree. */
enum { ROOM = 200, LOWEST = 50, HIGHEST = 999, LONGEST_ENTRY = 4 };
enum { SECONDS = 100, WIDTH = BATH_TRENDRIGHT - BATH_TRENDLEFT, STEP = WIDTH / SECONDS + 1 };
enum { STEPS = WIDTH / STEP, LEFT = BATH_TRENDRIGHT - STEPS * STEP };
enum { TOP = BATH_TRENDTOP, BOTTOM = BATH_TRENDBOTTOM };

typedef struct {
  edip_display display;
  uint8_t screen;
  int actual, set_point, minutes, second;
  int is_heating, is_pumping, is_silent, is_water_low;
  char entry[LONGEST_ENTRY + 1];
  int16_t curve[STEPS];
} bath;

static int16_t level_of(int temperature) {
  return (int16_t)(BOTTOM - (BOTTOM - TOP) * temperature / 1000);
}

/* Fills in the screen that is showing. A failure comes back as EDIP_EVENT_LOST. */
static void draw(bath* b) {
  edip_display* display = &b->display;
  if (b->screen == BATH_SHOWHOME) {
    edip_IA(display, 1, (uint8_t)(b->actual / 10));
    edip_set_number(display, &bath_field_actual, b->actual, 1);
    edip_set_number(display, &bath_field_setpoint, b->set_point, 1);
    edip_set_string(display, &bath_field_state, b->is_heating ? BATH_HEATING : BATH_IDLE);
  } else if (b->screen == BATH_SHOWKEYPAD) {
    char text[sizeof b->entry + sizeof "_ °C"];
    snprintf(text, sizeof text, "%s_ °C", b->entry);
    edip_set_text(display, &bath_field_entry, text);
  } else if (b->screen == BATH_SHOWTIMER) {
    edip_set_number(display, &bath_field_minutes, b->minutes, 0);
  } else if (b->screen == BATH_SHOWTREND) {
    edip_GS(display, LEFT, b->curve[0]);
    edip_GX(display, STEP, b->curve + 1, STEPS - 1);
  } else if (b->screen == BATH_SHOWSETTINGS) {
    edip_AP(display, BATH_PUMPON, (uint8_t)b->is_pumping);
    edip_AP(display, BATH_BEEPON, !b->is_silent);
  }
}

static void on_screen(bath* b, uint8_t screen) {
  b->screen = screen;
  memset(b->entry, 0, sizeof b->entry);
  if (screen == BATH_SHOWHOME && !b->is_heating) edip_MN(&b->display, BATH_SHOWSTART);
  if (screen != BATH_SHOWALARM && b->is_water_low) edip_MN(&b->display, BATH_SHOWALARM);
}

static void on_tick(bath* b) {
  const int gap = (b->is_heating ? b->set_point : ROOM) - b->actual;
  b->actual += gap / 16 + (gap > 0) - (gap < 0);
  b->second = (b->second + 1) % SECONDS;
  if (b->second * STEPS % SECONDS >= STEPS) return; /* no new point is due */
  memmove(b->curve, b->curve + 1, sizeof b->curve - sizeof b->curve[0]);
  b->curve[STEPS - 1] = level_of(b->actual);
  if (b->screen != BATH_SHOWTREND) return;
  /* The old curve moves to where the new one will be drawn. */
  edip_RC(&b->display, LEFT + STEP, TOP, BATH_TRENDRIGHT, BOTTOM, LEFT, TOP);
}

/* Gives -1 unless the entry is a set point. */
static int tenths_in(const char* entry) {
  int value = 0;
  for (; *entry >= '0'; ++entry) value = value * 10 + (*entry - '0');
  value *= 10;
  if (*entry && entry[1]) value += entry[1] - '0';
  return value >= LOWEST && value <= HIGHEST ? value : -1;
}

static void on_keypad(bath* b, uint8_t key) {
  const size_t length = strlen(b->entry);
  const char* mark = strchr(b->entry, b->display.decimal_mark);
  const int is_full = length == LONGEST_ENTRY || (mark && mark[1]);
  if (key >= '0' && key <= '9' && !is_full) b->entry[length] = (char)key;
  if (key == '.' && !mark && !is_full) b->entry[length] = b->display.decimal_mark;
  if (key == BACKSPACE && length > 0) b->entry[length - 1] = 0;
  if (key != BATH_OK || tenths_in(b->entry) < 0) return;
  b->set_point = tenths_in(b->entry);
  edip_MN(&b->display, BATH_SHOWHOME);
}

static void on_key(bath* b, uint8_t key) {
  if (b->screen == BATH_SHOWKEYPAD) {
    on_keypad(b, key);
  } else if (key == BATH_RUN) {
    b->is_heating = !b->is_heating && !b->is_water_low;
    edip_MN(&b->display, b->is_heating ? BATH_SHOWSTOP : BATH_SHOWSTART);
  } else if (key == BATH_BEEPON || key == BATH_BEEPOFF) {
    b->is_silent = key == BATH_BEEPOFF;
    edip_AS(&b->display, !b->is_silent);
  }
  if (key == BATH_PUMPON || key == BATH_PUMPOFF) b->is_pumping = key == BATH_PUMPON;
  if (key == BATH_LESS && b->minutes > 5) b->minutes -= 5;
  if (key == BATH_MORE && b->minutes < 995) b->minutes += 5;
  if (key == BATH_CONFIRM && !b->is_water_low) edip_MN(&b->display, BATH_SHOWHOME);
}

static void on_event(bath* b, const edip_event* event) {
  if (event->kind == EDIP_EVENT_KEY) on_key(b, event->number);
  if (event->kind == EDIP_EVENT_LOST) edip_MN(&b->display, b->screen);
  if (event->kind == EDIP_EVENT_RESTARTED) b->display.decimal_mark = '.';
  if (event->kind == EDIP_EVENT_INPUTS) {
    b->is_water_low = !(event->value & LEVEL_SWITCH);
    if (b->is_water_low) b->is_heating = 0;
    if (b->is_water_low) edip_MN(&b->display, BATH_SHOWALARM);
  } else if (event->kind == EDIP_EVENT_DATA && event->number == TICK) {
    on_tick(b);
  } else if (event->kind == EDIP_EVENT_DATA && event->number >= FIRST_LANGUAGE) {
    b->display.decimal_mark = event->number == FIRST_LANGUAGE + BATH_ENGLISH ? '.' : ',';
  } else if (event->kind == EDIP_EVENT_DATA) {
    on_screen(b, event->number);
  }
}

int main(int argc, char** argv) {
  bath b = {.screen = BATH_SHOWHOME, .actual = ROOM, .set_point = 625, .minutes = 35};
  for (int i = 0; i < STEPS; ++i) b.curve[i] = level_of(ROOM);
  edip_desktop desktop;
  if (argc != 2 || !edip_desktop_open(&desktop, argv[1], 115200)) {
    fputs("give a port that can be opened\n", stderr);
    return 2;
  }
  const edip_port port = edip_desktop_port(&desktop);
  bath_init(&b.display, &port);
  b.display.decimal_mark = '.';
  if (bath_check(&b.display) != EDIP_OK) {
    fputs("the display does not hold this build of bath.kmc\n", stderr);
    return 1;
  }
  edip_MN(&b.display, BATH_SHOWHOME);
  for (int is_stale = 0; !desktop.closed;) {
    edip_event event;
    edip_poll(&b.display, &event);
    on_event(&b, &event);
    /* It draws once all events are in, and so knows which screen is showing. */
    if (event.kind == EDIP_EVENT_NONE && is_stale) draw(&b);
    if (event.kind == EDIP_EVENT_NONE) edip_desktop_sleep(1);
    is_stale = event.kind != EDIP_EVENT_NONE;
  }
}
