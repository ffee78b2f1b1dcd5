edipc_library(PUBLIC edipc_compiler library::json)
