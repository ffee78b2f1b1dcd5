edipc_library(PUBLIC edipc_compiler edipc_adopt edipc_host library::json)
