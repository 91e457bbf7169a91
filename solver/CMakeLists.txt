find_package(OpenMP REQUIRED)
pkg_check_modules(CORE_LIBRARIES REQUIRED IMPORTED_TARGET glib-2.0>=2.72 jansson>=2.13)
pkg_check_modules(PICTURE_LIBRARIES REQUIRED IMPORTED_TARGET cairo cairo-svg libpng libtiff-4 libzip)
pkg_check_modules(EXPORT_LIBRARIES REQUIRED IMPORTED_TARGET cgif imagequant netcdf)
pkg_check_modules(FIT_LIBRARIES REQUIRED IMPORTED_TARGET geos>=3.10 nlopt>=2.6)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_path(MUPARSER_INCLUDE_DIR muParserDLL.h REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

# These are loaded by name, and only by a run that needs them.
foreach(library CHOLMOD MUPARSER)
  execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${${library}_LIBRARY}" OUTPUT_VARIABLE headers
    COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" found "${headers}")
  set(${library}_SONAME "${CMAKE_MATCH_1}" CACHE INTERNAL "")
endforeach()

# Numbers in, numbers out. These libraries hold private functions too, for our own programs and tests.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS core/*.c)
add_library(core STATIC ${core_sources})
target_include_directories(core PUBLIC . include)
target_include_directories(core SYSTEM PRIVATE "${CHOLMOD_INCLUDE_DIR}" "${MUPARSER_INCLUDE_DIR}" "${RANDOM123_INCLUDE_DIR}")
target_compile_definitions(core PRIVATE CHOLMOD_SONAME="${CHOLMOD_SONAME}" MUPARSER_SONAME="${MUPARSER_SONAME}")
target_link_libraries(core PUBLIC PkgConfig::CORE_LIBRARIES OpenMP::OpenMP_C ${CMAKE_DL_LIBS} m)

set(commit_source "${CMAKE_CURRENT_BINARY_DIR}/commit.c")
add_custom_target(commit BYPRODUCTS "${commit_source}"
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DOUTPUT=${commit_source}" -P "${CMAKE_CURRENT_SOURCE_DIR}/commit.cmake")
target_sources(core PRIVATE "${commit_source}")
add_dependencies(core commit)

# The presets are offered in the order of this list.
set(preset_list "${PROJECT_SOURCE_DIR}/schema/presets/list.txt")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${preset_list}")
file(STRINGS "${preset_list}" presets)
list(TRANSFORM presets REPLACE ".+" "${PROJECT_SOURCE_DIR}/schema/presets/\\0.json")
embed_files(core preset_files ${presets})
embed_files(core schema_files "${PROJECT_SOURCE_DIR}/schema/job.schema.json")

# Run folders and studies, without their pictures.
file(GLOB folder_sources CONFIGURE_DEPENDS io/system/*.c io/folder/*.c study/*.c)
add_library(folders STATIC ${folder_sources})
target_link_libraries(folders PUBLIC core)

# The rest, except for the writers of exports.
file(GLOB picture_sources CONFIGURE_DEPENDS io/draw/*.c io/import/*.c io/export/options.c study/charts/*.c)
add_library(solver STATIC ${picture_sources})
target_link_libraries(solver PUBLIC folders PkgConfig::PICTURE_LIBRARIES)

# libkerato.so exports the functions of include/kerato alone.
add_library(libkerato SHARED $<TARGET_OBJECTS:core> $<TARGET_OBJECTS:folders> $<TARGET_OBJECTS:solver>)
target_link_libraries(libkerato PRIVATE solver)
target_include_directories(libkerato INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
set_target_properties(libkerato PROPERTIES OUTPUT_NAME kerato EXPORT_NAME kerato
  VERSION ${PROJECT_VERSION} SOVERSION 0)

# `kerato` loads only what a run needs, and hands its other commands to `kerato-tools`.
set(light_commands cli/main.c cli/run.c cli/preview.c)
add_executable(kerato ${light_commands} cli/commands.c)
target_link_libraries(kerato PRIVATE folders)

# Only this program fits, runs local sweeps and writes exports: netCDF is not safe in threads, so the daemon starts a process for each.
file(GLOB tools CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" cli/*.c io/export/*.c study/diagram/*.c study/fit/*.c study/local/*.c study/tracks/*.c)
list(REMOVE_ITEM tools ${light_commands} io/export/options.c)
add_executable(kerato-tools ${tools})
target_link_libraries(kerato-tools PRIVATE solver PkgConfig::EXPORT_LIBRARIES PkgConfig::FIT_LIBRARIES)
add_dependencies(kerato kerato-tools)
