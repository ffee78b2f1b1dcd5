// The JSON type of all reports.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace edipc {

using Json = nlohmann::ordered_json;

/// Bytes that are not UTF-8, as in a file's name, become U+FFFD. An `indent` of -1 gives one line.
std::string to_text(const Json& json, int indent = 2);

}  // namespace edipc
