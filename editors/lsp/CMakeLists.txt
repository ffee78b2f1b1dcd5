edipc_library(WAITING PUBLIC edipc_project)
