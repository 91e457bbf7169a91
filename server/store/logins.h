/* The logins of browsers. */
#pragma once

#include "store/accounts.h"
#include "store/store.h"

enum { LOGIN_SECONDS = 30 * 24 * 3600 };

/* Returns the secret for the cookie. Free it. */
char *store_log_in(store *s, const member *who, kerato_error *error);

bool store_log_out(store *s, const char *cookie, kerato_error *error);

/* The digest of the token that opened the login, or "" if there is no such login any more. */
bool store_find_login(store *s, const char *cookie, char token_digest[DIGEST_SIZE], kerato_error *error);
