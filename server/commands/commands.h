/* The commands of `keratod`. Each returns false with an error for main to print. */
#pragma once

#include "config/config.h"

/* Runs until SIGTERM or SIGINT. */
bool serve(const config *settings, kerato_error *error);

/* `words` are those after "user", and end with NULL. */
bool manage_users(const config *settings, char **words, bool admin, kerato_error *error);
