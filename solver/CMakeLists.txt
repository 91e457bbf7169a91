find_package(OpenMP REQUIRED)
pkg_check_modules(SOLVER_LIBRARIES REQUIRED IMPORTED_TARGET glib-2.0>=2.72 jansson>=2.13 cairo cairo-svg libpng
  libtiff-4 libzip)
pkg_check_modules(EXPORT_LIBRARIES REQUIRED IMPORTED_TARGET cgif imagequant netcdf)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)

# All of the solver, private functions included, for our own programs and tests.
file(GLOB sources CONFIGURE_DEPENDS */*.c)
list(FILTER sources EXCLUDE REGEX "/(cli|export)/[^/]*$")
list(APPEND sources export/order.c)
add_library(solver OBJECT ${sources})
target_include_directories(solver PUBLIC . include)
target_include_directories(solver SYSTEM PRIVATE "${CHOLMOD_INCLUDE_DIR}")
target_link_libraries(solver PUBLIC PkgConfig::SOLVER_LIBRARIES OpenMP::OpenMP_C "${CHOLMOD_LIBRARY}" m)

set(presets crescent transition bipedal waves wrinkles push pull pull-disc needle-turn
  durotaxis-rigid durotaxis-free durotaxis-step durotaxis-gradient)
list(TRANSFORM presets REPLACE ".+" "${PROJECT_SOURCE_DIR}/schema/presets/\\0.json")
embed_files(solver preset_files ${presets})
embed_files(solver schema_files "${PROJECT_SOURCE_DIR}/schema/job.schema.json")

# libkerato.so exports the functions of include/kerato alone.
add_library(libkerato SHARED)
target_link_libraries(libkerato PRIVATE solver)
target_include_directories(libkerato INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
set_target_properties(libkerato PROPERTIES OUTPUT_NAME kerato EXPORT_NAME kerato
  VERSION ${PROJECT_VERSION} SOVERSION 0)

# Only the command writes exports: netCDF is not safe in threads, so the daemon starts a process for each.
file(GLOB commands CONFIGURE_DEPENDS cli/*.c export/*.c)
list(FILTER commands EXCLUDE REGEX "/export/order.c$")
add_executable(kerato ${commands})
target_link_libraries(kerato PRIVATE solver PkgConfig::EXPORT_LIBRARIES)
