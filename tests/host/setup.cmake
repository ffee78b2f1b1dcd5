target_sources(edipc_tests PRIVATE host/rig.cpp)

# Each builds the driver with another tool chain, and is skipped where that is missing.
foreach(name arduino avr bath cortex_m0 windows)
  add_test(NAME Host.${name} COMMAND ${CMAKE_CURRENT_LIST_DIR}/${name}.sh $<TARGET_FILE:edipc>)
  set_tests_properties(Host.${name} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
