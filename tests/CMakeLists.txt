pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB units CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS units)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE server solver PkgConfig::CMOCKA)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

# Without libFuzzer, each target runs on seeded mutations of its seeds.
file(GLOB targets CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(source IN LISTS targets)
  get_filename_component(name "${source}" NAME_WE)
  string(REPLACE "fuzz_" "${CMAKE_CURRENT_SOURCE_DIR}/fuzz/seeds/" seeds ${name})
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE server solver)
  if(KERATO_FUZZ)
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(${name} PRIVATE fuzz/mutate.c)
    add_test(NAME ${name} COMMAND ${name} "${seeds}")
  endif()
endforeach()

add_executable(library_user unit/library_user.c)
target_link_libraries(library_user PRIVATE libkerato)
add_test(NAME library_user COMMAND library_user)

add_executable(load bench/load.c)
target_link_libraries(load PRIVATE Threads::Threads)

add_executable(kernels bench/kernels.c)
target_link_libraries(kernels PRIVATE solver)

get_property(all_tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${all_tests} PROPERTIES TIMEOUT 300 ENVIRONMENT
  "OPENBLAS_NUM_THREADS=1;G_SLICE=always-malloc;G_DEBUG=fatal-criticals;LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt")
