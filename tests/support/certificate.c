/* A certificate for the tests of TLS. */
#include "tests/support/support.h"

#include <gnutls/x509.h>
#include <time.h>

static void write_pem(const char *path, gnutls_datum_t pem) {
    write_file(path, pem.data, pem.size);
    gnutls_free(pem.data);
}

void make_certificate(test_daemon *d) {
    gnutls_x509_privkey_t key;
    gnutls_x509_crt_t certificate;
    gnutls_datum_t certificate_pem, key_pem;
    if (gnutls_x509_privkey_init(&key) || gnutls_x509_crt_init(&certificate) ||
        gnutls_x509_privkey_generate(key, GNUTLS_PK_ECDSA, 256, 0) ||
        gnutls_x509_crt_set_version(certificate, 3) ||
        gnutls_x509_crt_set_serial(certificate, "\1", 1) ||
        gnutls_x509_crt_set_dn(certificate, "CN=test", NULL) ||
        gnutls_x509_crt_set_subject_alt_name(certificate, GNUTLS_SAN_IPADDRESS, "\177\0\0\1", 4,
                                             GNUTLS_FSAN_SET) ||
        gnutls_x509_crt_set_subject_alt_name(certificate, GNUTLS_SAN_DNSNAME, "localhost", 9,
                                             GNUTLS_FSAN_APPEND) ||
        gnutls_x509_crt_set_activation_time(certificate, time(NULL) - 3600) ||
        gnutls_x509_crt_set_expiration_time(certificate, time(NULL) + 3600) ||
        gnutls_x509_crt_set_key(certificate, key) ||
        gnutls_x509_crt_sign2(certificate, certificate, key, GNUTLS_DIG_SHA256, 0) ||
        gnutls_x509_crt_export2(certificate, GNUTLS_X509_FMT_PEM, &certificate_pem) ||
        gnutls_x509_privkey_export2(key, GNUTLS_X509_FMT_PEM, &key_pem))
        give_up("cannot make a certificate");
    write_pem(daemon_path(d, "certificate"), certificate_pem);
    write_pem(daemon_path(d, "key"), key_pem);
    gnutls_x509_crt_deinit(certificate);
    gnutls_x509_privkey_deinit(key);
}
