#include <map>
#include <mutex>
#include <string>

#include "assets/formats/g16_i16.h"
#include "assets/standins/embedded_fonts.h"
#include "assets/standins/standins.h"

namespace edipc::standins {

ByteView font_record(std::string_view name) {
  for (const EmbeddedFont& font : embedded_fonts()) {
    if (font.name == name) return as_bytes(font.g16);
  }
  return {};
}

const Sprite& font(std::string_view name) {
  static std::mutex mutex;
  static std::map<std::string, Sprite, std::less<>> decoded;
  const std::lock_guard lock(mutex);
  auto found = decoded.find(name);
  if (found == decoded.end()) found = decoded.emplace(name, decode_g16(font_record(name))).first;
  return found->second;
}

}  // namespace edipc::standins
