edipc_library(PUBLIC edipc_project)
