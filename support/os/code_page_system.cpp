#include <iconv.h>

#include <memory>

#include "support/os/code_page.h"

namespace edipc::os {

Decoder open_decoder(const std::string& name) {
  iconv_t opened = iconv_open("UTF-8", name.c_str());
  if (opened == reinterpret_cast<iconv_t>(-1)) return {};
  return [handle = std::shared_ptr<void>(opened, iconv_close)](ByteView bytes, std::string& text) {
    text.resize(bytes.size() * 4 + 4);
    char* in = const_cast<char*>(as_text(bytes).data());
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    iconv(handle.get(), &in, &in_left, &out, &out_left);
    iconv(handle.get(), nullptr, nullptr, &out, &out_left);
    text.resize(text.size() - out_left);
    return in_left == 0;
  };
}

}  // namespace edipc::os
