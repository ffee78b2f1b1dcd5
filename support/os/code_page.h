// The encodings that the program knows: the system's, or those that it carries.
#pragma once

#include "support/code_pages/decoder.h"

namespace edipc::os {

/// Takes an iconv name. Empty if the encoding is unknown.
Decoder open_decoder(const std::string& name);

}  // namespace edipc::os
