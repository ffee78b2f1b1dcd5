edipc_library(PUBLIC edipc_backends)
