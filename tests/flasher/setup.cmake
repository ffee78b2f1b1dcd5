add_library(edipc_flash_trials STATIC flasher/faulty_flashes.cpp flasher/line/fixture.cpp flasher/line/shifts.cpp)
target_link_libraries(edipc_flash_trials PUBLIC edipc_flasher edipc_simulator)
edipc_batch(edipc_flash_trials)
target_link_libraries(edipc_tests PRIVATE edipc_flash_trials)

foreach(name fault shift rate)
  add_executable(edipc_${name}_benchmark benchmarks/${name}_benchmark.cpp)
  target_link_libraries(edipc_${name}_benchmark PRIVATE edipc_flash_trials)
endforeach()
