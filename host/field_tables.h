// A project's fields as the tables that library/edip_field.c reads.
#pragma once

#include <string>
#include <vector>

#include "backends/field.h"

namespace edipc {

Bytes encode_field_parts(const Field& field);
Bytes encode_field_glyphs(const Field& field);

/// C definitions of `<prefix>_field_<name>`. Fields of one font share its table.
std::string write_field_tables(const std::vector<Field>& fields, const std::string& prefix);

}  // namespace edipc
