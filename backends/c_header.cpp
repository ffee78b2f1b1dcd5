#include "backends/c_header.h"

#include <fmt/core.h>

#include <concepts>
#include <set>

#include "support/text.h"

namespace edipc {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// Octal escapes cannot run into the next character, and cover quotes, trigraphs and line ends.
std::string c_string(ByteView text) {
  std::string literal = "\"";
  for (const std::uint8_t byte : text) {
    const bool plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?';
    literal += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("\\{:03o}", byte);
  }
  return literal + '"';
}

class Bundle {
 public:
  explicit Bundle(std::string_view name) : lower_(c_identifier(name)), upper_(to_upper(lower_)) {
    for (const char* reserved : {"EDIPC_H", "EDIPC_NUMBERS_H", "STORAGE"}) names_.insert(reserved);
  }

  void define(std::string_view wanted, const std::string& text,
              std::optional<std::int64_t> number = {}) {
    const std::string plain = to_upper(wanted);
    std::string name = plain;
    while (!names_.insert(name).second) name += '_';
    // Under a name that stands for the same number already, nothing is wrong.
    const bool is_same = number && numbers_.contains(plain) && numbers_.at(plain) == *number;
    if (name != plain && !is_same)
      renamed_.emplace_back(wanted, fmt::format("{}_{}", upper_, name));
    if (number) numbers_[name] = *number;
    body_ += fmt::format("#define {}_{} {}\n", upper_, name, text);
  }

  void define(std::string_view wanted, std::integral auto number) {
    define(wanted, std::to_string(number), static_cast<std::int64_t>(number));
  }

  void array(const std::string& name, ByteView bytes) {
    define(name + "_LEN", bytes.size());
    body_ += fmt::format("{}_STORAGE unsigned char {}_{}[{}] = {}", upper_, lower_, name,
                         bytes.size(), c_initialiser(bytes));
  }

  void alias(const std::string& name, const std::string& target) {
    if (names_.insert(name).second)
      body_ += fmt::format("#define {0}_{1} {0}_{2}\n", lower_, name, target);
  }

  void text(std::string_view name, ByteView value) {
    body_ += fmt::format("{}_STORAGE char {}_{}[] = {};\n", upper_, lower_, name, c_string(value));
  }

  void paragraph() { body_ += '\n'; }

  [[nodiscard]] HostHeader as_part() const { return {body_, renamed_}; }
  [[nodiscard]] HostHeader as_numbers_header() const { return with_guard("NUMBERS_H", ""); }

  [[nodiscard]] HostHeader as_bundle() const {
    const std::string storage = fmt::format(
        R"(/* Define this first to put the arrays elsewhere, such as in PROGMEM. */
#ifndef {0}_STORAGE
#ifdef __GNUC__
#define {0}_STORAGE static const __attribute__((unused))
#else
#define {0}_STORAGE static const
#endif
#endif

)",
        upper_);
    return with_guard("H", storage);
  }

 private:
  [[nodiscard]] HostHeader with_guard(std::string_view ending, std::string_view preamble) const {
    const std::string guard = fmt::format("{}_EDIPC_{}", upper_, ending);
    std::string text = "/* Written by edipc. Changes are lost at the next build. */\n";
    text += fmt::format("#ifndef {0}\n#define {0}\n\n{1}{2}\n#endif\n", guard, preamble, body_);
    return {text, renamed_};
  }

  std::string lower_;
  std::string upper_;
  std::set<std::string> names_;
  std::string body_;
  std::map<std::string, std::int64_t> numbers_;
  RenamedConstants renamed_;
};

void define_characters(Bundle& bundle, const Program& program) {
  std::string table;
  for (const auto& [characters, code] : program.character_codes) {
    if (characters.size() == 1 && characters[0] < 127) continue;
    std::string name = "CHAR";
    for (const char32_t c : characters)
      name += fmt::format("_{:04X}", static_cast<std::uint32_t>(c));
    bundle.define(name, code);
    if (characters.size() > 1) continue;
    if (!table.empty()) table += ',';
    const auto character = static_cast<std::uint32_t>(characters[0]);
    table += fmt::format(" \\\n  {{0x{:04X}, {}}}", character, code);
  }
  if (!table.empty()) bundle.define("CHARACTERS", '{' + table + '}');
}

void define_figures(Bundle& bundle, const Upload& upload) {
  bundle.paragraph();
  bundle.define("IMAGE_SIZE", fmt::format("{}UL", upload.figures->size));
  bundle.define("IMAGE_CRC", fmt::format("0x{:04X}U", upload.stored_crc()));
  bundle.define("UPLOAD_CRC", fmt::format("0x{:04X}U", upload.figures->crc));
}

void define_constants(Bundle& bundle, const Program& program,
                      const std::map<std::string, int>& constants) {
  bundle.paragraph();
  define_characters(bundle, program);
  for (const auto& [constant, value] : constants)
    bundle.define(constant, fmt::format("({})", value), value);
}

Bundle numbers_of(const Program& program, std::string_view name,
                  const std::map<std::string, int>& constants, const Upload* upload) {
  Bundle bundle(name);
  bundle.define("PACKET_SIZE", program.device->link.packet_bytes);
  std::set<ObjectId> numbered;
  for (const Object& object : program.objects) {
    if (!is_system_macro(object.id.kind)) numbered.insert({object.id.kind, object.id.number});
  }
  for (const ObjectId id : numbered) bundle.define(identifier_for(id), id.number);
  for (const int code : program.touch_codes)
    bundle.define(fmt::format("TOUCH_CODE_{}", code), code);
  if (upload != nullptr) define_figures(bundle, *upload);
  define_constants(bundle, program, constants);
  return bundle;
}

}  // namespace

std::string c_identifier(std::string_view text) {
  std::string name;
  for (const char c : text) {
    if (is_letter(c) || (c >= '0' && c <= '9')) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  if (name.empty()) return "edip";
  return to_lower(is_letter(name[0]) ? name : fmt::format("edip_{}", name));
}

std::string c_initialiser(ByteView bytes) {
  constexpr std::size_t kPerLine = 20;
  std::string text = "{";
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (i > 0) text += ',';
    if (i % kPerLine == 0) text += "\n  ";
    text += std::to_string(bytes[i]);
  }
  return text + "\n};\n";
}

std::string c_comment(std::string_view text) {
  std::string comment = "/* ";
  for (const char c : text) {
    // Neither the marks of a comment nor a trigraph may form.
    const std::string pair{comment.back(), c};
    if (pair == "*/" || pair == "/*" || pair == "??") comment += ' ';
    comment += c;
  }
  return comment + " */";
}

HostHeader write_numbers_header(const Program& program, std::string_view name,
                                const std::map<std::string, int>& constants, const Upload* upload) {
  return numbers_of(program, name, constants, upload).as_numbers_header();
}

HostHeader define_numbers(const Program& program, std::string_view name,
                          const std::map<std::string, int>& constants, const Upload* upload) {
  return numbers_of(program, name, constants, upload).as_part();
}

HostHeader write_host_bundle(const Program& program, std::string_view name,
                             const std::map<std::string, int>& constants, const Upload* upload) {
  Bundle bundle(name);
  bundle.text("device", as_bytes(program.device->name));
  bundle.text("title", program.title);
  bundle.define("PACKET_SIZE", program.device->link.packet_bytes);
  for (const Object& object : program.objects) {
    const ObjectKind kind = object.id.kind;
    const std::string identifier = identifier_for(object.id);
    const bool sendable = is_macro(kind) || kind == ObjectKind::kPicture;
    if (sendable) bundle.paragraph();
    if (!is_system_macro(kind) && object.id.page == Page{})
      bundle.define(identifier, object.id.number);
    if (!sendable) continue;
    bundle.array(identifier, object.bytes);
    if (object.label.empty() || object.id.page != Page{}) continue;
    const std::string alias = c_identifier(fmt::format("{}_{}", names_of(kind).noun, object.label));
    bundle.alias(alias, identifier);
  }
  if (upload != nullptr) {
    define_figures(bundle, *upload);
    bundle.array("upload", upload->bytes);
  }
  define_constants(bundle, program, constants);
  return bundle.as_bundle();
}

std::string write_macro_header(std::string_view name, std::string_view c_type, ByteView bytes) {
  return fmt::format("/* Written by edipc. */\n#define {0}_LEN {1}\n{2} {0}[{0}_LEN] =\n{3}",
                     to_upper(c_identifier(name)), bytes.size(), c_type, c_initialiser(bytes));
}

}  // namespace edipc
