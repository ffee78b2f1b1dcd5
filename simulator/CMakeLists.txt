edipc_library(PUBLIC edipc_backends PRIVATE edipc_standins $<$<BOOL:${WIN32}>:ws2_32>)
