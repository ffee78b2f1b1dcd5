target_sources(edipc_tests PRIVATE adopt/made_up_compiler.cpp)
