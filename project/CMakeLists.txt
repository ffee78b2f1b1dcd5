edipc_library(PUBLIC edipc_compiler edipc_host library::json)
