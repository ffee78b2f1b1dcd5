#include "support/os/fine_waits.h"
#include "support/os/win32.h"
// This needs windows.h first.
#include <timeapi.h>

namespace edipc::os {

void FineWaits::begin() { timeBeginPeriod(1); }
void FineWaits::end() { timeEndPeriod(1); }

}  // namespace edipc::os
