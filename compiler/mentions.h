// Lists where each name stands, for editors.
#pragma once

namespace edipc {

struct Build;

/// Adds to `Index::mentions` the names in every line of every source that was read, whether or not
/// the line was carried out. Call it after the last line.
void index_mentions(Build& build);

}  // namespace edipc
