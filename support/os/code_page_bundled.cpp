// Windows's own tables differ from iconv's in the codes that a page leaves undefined, so it gets
// these too.
#include "support/os/code_page.h"

namespace edipc::os {

Decoder open_decoder(const std::string& name) { return decoder_for(name, code_page_tables()); }

}  // namespace edipc::os
