// Reads a workbook as Excel and LibreOffice save it, through minizip and Expat.
#pragma once

#include "frontend/csv.h"
#include "support/bytes.h"

namespace edipc {

/// Whether the file is a zip archive, as a workbook is.
bool is_zip(ByteView content);

/// The cells of the first sheet that is not hidden, as texts. A row's line is its number in the
/// sheet, and empty rows are left out. A formula gives the value that was saved with it. Throws
/// InputError.
std::vector<CsvRow> parse_xlsx(ByteView content);

}  // namespace edipc
