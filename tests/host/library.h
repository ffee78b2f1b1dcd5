// The host's C library, as C++ tests include it.
#pragma once

// It lies in another folder than the library's header, which would not find it.
#include "samples/c_sender/edip_sender.h"
// The library.
#include "host/library/edip.h"
