cmake_minimum_required(VERSION 3.22)
project(Kerato VERSION 0.1.0 LANGUAGES C)

option(KERATO_WERROR "Treat warnings as errors" OFF)
option(KERATO_TESTS "Build the C tests" OFF)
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
add_compile_options(-g -Wall -Wextra -Wshadow -Wconversion -Wdouble-promotion -Wvla -Wstrict-prototypes
  -Wmissing-prototypes -Wformat -Wformat-security -fstack-protector-strong)
# Without fused multiply-adds, every instruction set gives the same bits. The other two let loops vectorize.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
if(KERATO_WERROR)
  add_compile_options(-Werror)
endif()
if(KERATO_SANITIZE)
  add_compile_options(-fsanitize=${KERATO_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${KERATO_SANITIZE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
include(solver/embed.cmake)

add_subdirectory(solver)
