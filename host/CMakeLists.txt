# The C library is carried in the program as text. The sender lies with its sample, from where
# users copy it.
file(GLOB library_files CONFIGURE_DEPENDS library/*)
list(APPEND library_files
  ${PROJECT_SOURCE_DIR}/samples/c_sender/edip_sender.c ${PROJECT_SOURCE_DIR}/samples/c_sender/edip_sender.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${library_files})
set(LIBRARY_FILES "")
foreach(file IN LISTS library_files)
  cmake_path(GET file FILENAME name)
  file(READ ${file} text)
  string(APPEND LIBRARY_FILES "      {\"${name}\", R\"file(${text})file\"},\n")
endforeach()
configure_file(library_files.cpp.in library_files.cpp @ONLY)

edipc_library(PUBLIC edipc_backends)
target_sources(edipc_host PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/library_files.cpp)
