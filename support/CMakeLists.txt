edipc_library(EXCEPT code_pages/table_generator.cpp
  PUBLIC library::fmt Threads::Threads PRIVATE library::utf8proc library::md ${CMAKE_DL_LIBS})
if(WIN32)
  target_link_libraries(edipc_support PRIVATE winmm)
endif()
configure_file(version.cpp.in version.cpp @ONLY)
target_sources(edipc_support PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)

edipc_generator(table_generator code_pages/table_generator.cpp edipc_support)
add_custom_command(OUTPUT code_page_tables.cpp COMMAND table_generator code_page_tables.cpp
  DEPENDS table_generator COMMENT "Deriving the code pages")
add_library(edipc_code_page_tables STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/code_page_tables.cpp)
target_include_directories(edipc_code_page_tables PRIVATE ${PROJECT_SOURCE_DIR})
if(EDIPC_BUNDLED)
  target_link_libraries(edipc_support PRIVATE edipc_code_page_tables)
endif()

# Apart from edipc_support, or each commit would run the generators again.
add_custom_target(edipc_find_commit BYPRODUCTS commit.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/commit.cpp
    -P ${CMAKE_CURRENT_SOURCE_DIR}/commit.cmake)
add_library(edipc_commit STATIC ${CMAKE_CURRENT_BINARY_DIR}/commit.cpp)
target_include_directories(edipc_commit PRIVATE ${PROJECT_SOURCE_DIR})
