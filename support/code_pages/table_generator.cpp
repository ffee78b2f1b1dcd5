// Runs during the build: asks the system's iconv about each encoding that `iconv -l` names, and
// writes those that fit a table as C++. Usage: table_generator OUTPUT
#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <map>
#include <memory>

#include "support/code_pages/tables.h"
#include "support/files.h"
#include "support/text.h"

namespace edipc {
namespace {

/// With shift states, longer codes, or a result that is not one character of the first plane.
struct DoesNotFit {};

class Prober {
 public:
  explicit Prober(const std::string& name) : handle_(iconv_open("WCHAR_T", name.c_str())) {
    if (handle_ == reinterpret_cast<iconv_t>(-1)) throw DoesNotFit();
  }
  ~Prober() { iconv_close(handle_); }

  std::u16string table() {
    add_node("");
    return entries_;
  }

 private:
  char16_t add_node(const std::string& prefix) {
    constexpr std::size_t kLongestCode = 3;
    const std::size_t node = entries_.size() / CodePageTable::kNodeSize;
    if (prefix.size() == kLongestCode || node == CodePageTable::kMostNodes) throw DoesNotFit();
    const std::size_t start = entries_.size();
    entries_.append(CodePageTable::kNodeSize, CodePageTable::kInvalid);
    for (std::size_t byte = 0; byte < CodePageTable::kNodeSize; ++byte) {
      const char16_t entry = entry_for(prefix + static_cast<char>(byte));
      entries_[start + byte] = entry;
    }
    if (node == 0 ||
        entries_.find_first_not_of(CodePageTable::kInvalid, start) != std::u16string::npos)
      return static_cast<char16_t>(CodePageTable::kFirstNode + node);
    entries_.resize(start);
    return CodePageTable::kInvalid;
  }

  char16_t entry_for(std::string code) {
    std::array<wchar_t, 8> result{};
    char* in = code.data();
    char* out = reinterpret_cast<char*>(result.data());
    std::size_t in_left = code.size();
    std::size_t out_left = sizeof result;
    iconv(handle_, nullptr, nullptr, nullptr, nullptr);
    if (iconv(handle_, &in, &in_left, &out, &out_left) == SIZE_MAX)
      return errno == EINVAL ? add_node(code) : CodePageTable::kInvalid;
    iconv(handle_, nullptr, nullptr, &out, &out_left);
    if (sizeof result - out_left != sizeof(wchar_t) || result[0] >= CodePageTable::kInvalid)
      throw DoesNotFit();
    return static_cast<char16_t>(result[0]);
  }

  iconv_t handle_;
  std::u16string entries_;
};

std::map<std::u16string, std::string> names_by_table() {
  std::map<std::u16string, std::string> tables;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> list(popen("iconv -l", "r"), pclose);
  for (std::array<char, 256> line{}; std::fgets(line.data(), line.size(), list.get()) != nullptr;) {
    std::string name = to_upper(trim(line.data()));
    while (name.ends_with('/')) name.pop_back();
    try {
      const std::u16string table = Prober(name).table();
      tables[table] += name + ' ';
    } catch (const DoesNotFit&) {
      continue;
    }
  }
  return tables;
}

}  // namespace
}  // namespace edipc

int main(int argc, char** argv) try {
  using namespace edipc;
  if (argc != 2) return 2;
  std::string source =
      "#include \"support/code_pages/tables.h\"\n"
      "namespace edipc {\nconstexpr CodePageTable kTables[] = {\n";
  for (const auto& [entries, names] : names_by_table()) {
    source += fmt::format("    {{\" {}\", u\"", names);
    for (const unsigned entry : entries) source += fmt::format("\\x{:x}", entry);
    source += "\"},\n";
  }
  if (source.find(" CP1251 ") == std::string::npos)
    throw std::runtime_error("iconv lacks its modules");
  source += "};\nstd::span<const CodePageTable> code_page_tables() { return kTables; }\n}\n";
  write_file(argv[1], as_bytes(source));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "table_generator: %s\n", error.what());
  return 1;
}
