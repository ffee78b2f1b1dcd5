#include "host/host_files.h"

#include <fmt/core.h>

#include "host/command_functions.h"
#include "host/field_tables.h"
#include "host/library_files.h"
#include "support/text.h"
#include "support/version.h"

namespace edipc {
namespace {

/// The start of the project's C names, which must not be the library's own.
std::string prefix_for(const std::string& name) {
  const std::string identifier = c_identifier(name);
  const bool is_librarys = identifier == "edip" || identifier.starts_with("edip_");
  return is_librarys ? "project" + identifier.substr(4) : identifier;
}

std::string guarded(std::string_view file, std::string_view body) {
  const std::string guard = "EDIP_HAS_" + to_upper(c_identifier(file));
  return fmt::format("#ifndef {0}\n#define {0}\n\n{1}\n#endif\n", guard, body);
}

std::string init_function(const Device& device, const std::string& prefix) {
  const bool has_old_firmware = device.link.first_settings_query != Firmware{};
  return fmt::format(R"(
/* Prepares `display` for an {1} on this port. It sends nothing. */
static inline void {0}_init(edip_display* display, const edip_port* port) {{
  edip_init(display, port, {2});
{3}}}
)",
                     prefix, device.name, device.link.packet_bytes,
                     has_old_firmware ? "  display->may_lack_settings = 1;\n" : "");
}

bool can_be_checked(const HostProject& project) {
  return project.upload != nullptr && project.program.device->link.packet_bytes > 0;
}

std::string check_function(const HostProject& project, const std::string& prefix) {
  if (!can_be_checked(project)) {
    return fmt::format(R"(
/* There is no image that this display could report. */
static inline edip_result {}_check(edip_display* display) {{
  (void)display;
  return EDIP_UNVERIFIED;
}}
)",
                       prefix);
  }
  const Device& device = *project.program.device;
  const bool is_tft = device.colours == ColourModel::kHighColour;
  return fmt::format(R"(
EDIP_CONSTANT edip_image {0}_image = {{{2}, {3}, {1}_IMAGE_SIZE, {1}_IMAGE_CRC, {1}_UPLOAD_CRC, {4}}};

/* EDIP_OK if the display holds the image that was built with this header. */
static inline edip_result {0}_check(edip_display* display) {{
  return edip_check(display, &{0}_image);
}}
)",
                     prefix, to_upper(prefix), device.screen.width, device.screen.height,
                     is_tft ? 1 : 0);
}

std::string image_header(const HostProject& project, const std::string& prefix) {
  // Without an image, the host sends the macros and pictures itself.
  if (!can_be_checked(project)) return write_host_bundle(project.program, prefix, {}, nullptr).text;
  return fmt::format(R"(#include "{0}_host.h"

/* The whole upload file, so include this in one file only. */
EDIP_CONSTANT uint8_t {0}_image_file[] = {1}
/* Writes the image into the display, and checks it. */
static inline edip_result {0}_update(edip_display* display) {{
  return edip_install(display, &{0}_image, {0}_image_file, sizeof {0}_image_file);
}}
)",
                     prefix, c_initialiser(project.upload->bytes));
}

std::string arduino_properties(const Device& device, const std::string& prefix) {
  return fmt::format(R"(name={0}_host
version={1}
author=edipc
maintainer=edipc
sentence=Drives the {2} of the project {0}.
paragraph=Commands, events and fields over a serial line, SPI or I2C.
category=Display
url=
architectures=*
includes={0}_host.h,edip_arduino.h
)",
                     prefix, version(), device.name);
}

std::string arduino_example(const std::string& prefix) {
  return fmt::format(R"(// Lights the LED at one key and puts it out at the next.
#include <{0}_host.h>
#include <edip_arduino.h>

edip_display display;
bool is_lit = false;

void setup() {{
  pinMode(LED_BUILTIN, OUTPUT);
  Serial.begin(115200);
  const edip_port port = edip_serial_port(Serial);
  {0}_init(&display, &port);
}}

void loop() {{
  edip_event event;
  edip_poll(&display, &event);
  if (event.kind == EDIP_EVENT_KEY) is_lit = !is_lit;
  digitalWrite(LED_BUILTIN, is_lit);
}}
)",
                     prefix);
}

void add_marked(HostFiles& files, const std::string& name, std::string_view text) {
  const std::string mark = fmt::format("{} Changes are lost at the next build.", kWrittenByEdipc);
  if (name.ends_with(".properties")) {
    files.texts[name] = fmt::format("# {}\n{}", mark, text);
  } else {
    files.texts[name] = fmt::format("/* {} */\n{}", mark, text);
  }
}

void add_header(HostFiles& files, const std::string& name, std::string_view body) {
  add_marked(files, name, guarded(name, body));
}

}  // namespace

HostFiles write_host_files(const HostProject& project) {
  const Device& device = *project.program.device;
  const std::string prefix = prefix_for(project.name);
  const HostHeader numbers =
      define_numbers(project.program, prefix, project.constants, project.upload);
  HostFiles files{.header = prefix + "_host.h", .renamed = numbers.renamed};
  for (const LibraryFile& file : library_files())
    add_marked(files, std::string(file.name), file.text);
  add_header(files, "edip_commands.h", write_command_functions(device));

  std::string body = "#include \"edip_commands.h\"\n\n" + numbers.text;
  body += init_function(device, prefix);
  body += check_function(project, prefix);
  body += write_field_tables(project.fields, prefix);
  add_header(files, files.header, body);

  add_header(files, prefix + "_image.h", image_header(project, prefix));
  add_marked(files, "library.properties", arduino_properties(device, prefix));
  add_marked(files, "examples/Keys/Keys.ino", arduino_example(prefix));
  return files;
}

}  // namespace edipc
