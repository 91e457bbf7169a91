/* The exit statuses of `kerato` besides 0 and 1. docs/command-line.md lists them for scripts. */
#pragma once

enum {
    EXIT_USAGE = 2,
    EXIT_NUMERICAL = 3,
    EXIT_STOPPED = 4,
    EXIT_BUSY = 5,
    EXIT_DISK_FULL = 6,
    EXIT_OUT_OF_TIME = 7
};
