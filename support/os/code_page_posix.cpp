#include <fmt/core.h>
#include <iconv.h>

#include "support/error.h"
#include "support/os/code_page.h"
#include "support/text.h"

namespace edipc::os {

Converter::Converter(std::string_view from) {
  const std::string name = (parse_int(from) ? "CP" : "") + std::string(from);
  iconv_t handle = iconv_open("UTF-8", name.c_str());
  if (handle == reinterpret_cast<iconv_t>(-1)) {
    throw UsageError(fmt::format("unknown encoding '{}'", from),
                     "use a name that `iconv -l` lists, such as CP1251");
  }
  handle_ = {handle, iconv_close};
}

bool Converter::convert(ByteView bytes, std::string& text) {
  text.resize(bytes.size() * 4 + 4);
  char* in = const_cast<char*>(as_text(bytes).data());
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(handle_.get(), &in, &in_left, &out, &out_left);
  iconv(handle_.get(), nullptr, nullptr, &out, &out_left);
  text.resize(text.size() - out_left);
  return in_left == 0;
}

}  // namespace edipc::os
