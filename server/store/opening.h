/* Opening and closing the data folder. */
#pragma once

#include "store/store.h"

/* Locks the data folder, creating it if need be. */
store *store_open(const config *settings, kerato_error *error);
void store_close(store *s);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(store, store_close)
