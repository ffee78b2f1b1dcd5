#include "support/os/fine_waits.h"

namespace edipc::os {

// Waits are fine already.
void FineWaits::begin() {}
void FineWaits::end() {}

}  // namespace edipc::os
