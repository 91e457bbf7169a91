# Run at every build with -DSOURCE=… -DOUTPUT=…: writes the C function that names the commit.
execute_process(COMMAND git -c "safe.directory=${SOURCE}" describe --always --abbrev=10 --exclude=* --dirty=-changed
  WORKING_DIRECTORY "${SOURCE}" OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
if(NOT commit OR NOT EXISTS "${SOURCE}/.git")
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT "${OUTPUT}" CONTENT
  "#include <kerato/kerato.h>\nconst char *kerato_commit(void) { return \"${commit}\"; }\n")
