set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

find_program(EDIPC_CCACHE ccache)
if(EDIPC_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER
    ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${EDIPC_CCACHE})
endif()

# Fused multiply-add would make shrunk pictures differ between processors.
add_compile_options(-Wall -Wextra -Wconversion -ffp-contract=off)
# Unlike g++, clang counts sign changes as part of -Wconversion.
add_compile_options($<$<CXX_COMPILER_ID:Clang>:-Wno-sign-conversion>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.[12]")
  # GCC bug 105329: "text" + std::string is taken for an overlapping memcpy.
  add_compile_options(-Wno-restrict)
endif()
if(EDIPC_WERROR)
  add_compile_options(-Werror)
endif()
if(EDIPC_SANITIZE)
  add_compile_options(-fsanitize=${EDIPC_SANITIZE} -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${EDIPC_SANITIZE})
endif()
if(EDIPC_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# Makes the library edipc_<folder> of the sources in the current folder.
function(edipc_library)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "" "PUBLIC;PRIVATE")
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(edipc_${folder} STATIC ${sources})
  target_include_directories(edipc_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(edipc_${folder} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()
