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

# The tests and the fuzzer call the library itself.
if(EDIPC_TESTS)
  list(FILTER library_files INCLUDE REGEX "\\.c$")
  add_library(edipc_host_library STATIC ${library_files})
  set_target_properties(edipc_host_library PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  target_include_directories(edipc_host_library PRIVATE ${PROJECT_SOURCE_DIR}/samples/c_sender)
  target_link_libraries(edipc_host PRIVATE edipc_host_library)
endif()
