/* Over GnuTLS, which libmicrohttpd brings for TLS anyway. */
#include "server/base/crypto.h"

#include <gnutls/crypto.h>
#include <gnutls/gnutls.h>
#include <string.h>
#include <sys/random.h>

static void write_hex(const unsigned char *bytes, size_t count, char *hex) {
    for (size_t i = 0; i < count; i++) {
        *hex++ = "0123456789abcdef"[bytes[i] >> 4];
        *hex++ = "0123456789abcdef"[bytes[i] & 15];
    }
    *hex = '\0';
}

bool crypto_new_id(char id[ID_SIZE]) {
    unsigned char bytes[ID_SIZE / 2] = {0};
    bool ok = getrandom(bytes, sizeof bytes, 0) == sizeof bytes;
    write_hex(bytes, sizeof bytes, id);
    return ok;
}

bool crypto_digest(const void *bytes, size_t size, char digest[DIGEST_SIZE]) {
    unsigned char sum[DIGEST_SIZE / 2] = {0};
    bool ok = gnutls_hash_fast(GNUTLS_DIG_SHA256, bytes, size, sum) == 0;
    write_hex(sum, sizeof sum, digest);
    return ok;
}

bool crypto_sign(const char *secret, const void *bytes, size_t size, char signature[DIGEST_SIZE]) {
    unsigned char sum[DIGEST_SIZE / 2] = {0};
    bool ok = gnutls_hmac_fast(GNUTLS_MAC_SHA256, secret, strlen(secret), bytes, size, sum) == 0;
    write_hex(sum, sizeof sum, signature);
    return ok;
}

bool crypto_same_digest(const char first[DIGEST_SIZE], const char second[DIGEST_SIZE]) {
    return gnutls_memcmp(first, second, DIGEST_SIZE) == 0;
}
