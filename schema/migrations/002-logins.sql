-- A browser's login lasts while the token that opened it is still its member's. Both are SHA-256 digests.
CREATE TABLE logins (
    cookie_digest TEXT PRIMARY KEY,
    token_digest TEXT NOT NULL,
    expires INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
