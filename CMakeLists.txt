cmake_minimum_required(VERSION 3.22)
project(Kerato VERSION 0.2.0 LANGUAGES C)

option(KERATO_WERROR "Treat warnings as errors" OFF)
option(KERATO_TESTS "Build the C tests" OFF)
option(KERATO_FUZZ "Link the fuzz targets with libFuzzer; needs Clang" OFF)
set(KERATO_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

add_compile_definitions(_GNU_SOURCE KERATO_VERSION="${PROJECT_VERSION}")
# A call that is newer than the GLib of Ubuntu 22.04 is then a warning on every machine.
add_compile_definitions(GLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_72 GLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_72)
add_compile_options(-g -Wall -Wextra -Wshadow -Wconversion -Wvla -Wstrict-prototypes
  -Wmissing-prototypes -Wformat -Wformat-security -fstack-protector-strong)
# Without fused multiply-adds, every instruction set gives the same bits. The other two let loops vectorize.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
if(KERATO_WERROR)
  add_compile_options(-Werror)
endif()
if(KERATO_SANITIZE)
  add_compile_options(-fsanitize=${KERATO_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${KERATO_SANITIZE})
  # As a shared library beside ASan, GCC's UBSan ignores log_path, where the tests look for reports.
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND KERATO_SANITIZE MATCHES "address")
    add_link_options(-static-libasan -static-libubsan)
  endif()
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
include(solver/embed.cmake)

add_subdirectory(solver)
add_subdirectory(server)

# Every build knows this file, so that the linters find its flags.
add_library(tsan_bytes OBJECT EXCLUDE_FROM_ALL tests/support/tsan_bytes.c)
target_link_libraries(tsan_bytes PRIVATE core)
if(KERATO_SANITIZE STREQUAL "thread")
  target_link_libraries(keratod PRIVATE tsan_bytes -Wl,--wrap=g_bytes_unref)
endif()

if(KERATO_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
include(docker/package.cmake)
