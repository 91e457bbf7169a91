#include "cli/commands.h"
int render_command(int argc, char **argv){(void)argc;(void)argv;return 1;}
