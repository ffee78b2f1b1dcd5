edipc_library(WAITING PUBLIC edipc_backends PRIVATE library::json library::asio)
if(WIN32)
  target_link_libraries(edipc_flasher PRIVATE setupapi cfgmgr32)
endif()
