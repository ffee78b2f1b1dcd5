edipc_library(PUBLIC edipc_assets PRIVATE library::json)
