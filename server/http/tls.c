#include "server/http/tls.h"

#include <errno.h>
#include <openssl/err.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

// Without this, OpenSSL would wait for someone to type the password of a locked key.
static int give_no_password(char *password, int size, int writing, void *user) {
    (void)password;
    (void)size;
    (void)writing;
    (void)user;
    return -1;
}

static SSL_CTX *refuse(const struct tls_files *files, const char *cause, struct error *error) {
    error_format(error, ERROR_BAD_REQUEST, "cannot use --tls-cert %s with --tls-key %s: %s", files->cert,
                 files->key, cause);
    return NULL;
}

SSL_CTX *tls_load(const struct tls_files *files, struct error *error) {
    if (access(files->cert, R_OK) != 0 || access(files->key, R_OK) != 0) {
        return refuse(files, strerror(errno), error);
    }
    SSL_CTX *context = SSL_CTX_new(TLS_server_method());
    if (!context) {
        return refuse(files, "OpenSSL cannot start", error);
    }
    SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    // HTTP and WebSockets say where their messages end, so a client may stop sending without TLS's own
    // goodbye.
    SSL_CTX_set_options(context, SSL_OP_IGNORE_UNEXPECTED_EOF | SSL_OP_NO_RENEGOTIATION);
    SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER |
                                  SSL_MODE_RELEASE_BUFFERS);
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF); // clients resume by ticket
    SSL_CTX_set_default_passwd_cb(context, give_no_password);
    if (SSL_CTX_use_certificate_chain_file(context, files->cert) != 1 ||
        SSL_CTX_use_PrivateKey_file(context, files->key, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1) {
        SSL_CTX_free(context);
        ERR_clear_error();
        return refuse(files, "they must be a PEM certificate and its own key, with no password", error);
    }
    return context;
}

static time_t read_time(const ASN1_TIME *written) {
    struct tm parts = {0};
    ASN1_TIME_to_tm(written, &parts);
    return timegm(&parts);
}

bool tls_check_dates(const SSL_CTX *context, const struct tls_files *files, struct error *error) {
    const X509 *certificate = SSL_CTX_get0_certificate(context);
    const time_t start = read_time(X509_get0_notBefore(certificate));
    const time_t end = read_time(X509_get0_notAfter(certificate));
    const time_t now = time(NULL);
    if (start <= now && now <= end) {
        return true;
    }
    char date[32];
    strftime(date, sizeof date, "%F %R UTC", gmtime_r(now > end ? &end : &start, &(struct tm){0}));
    return error_set(error, ERROR_BAD_REQUEST, "the certificate in %s %s %s", files->cert,
                     now > end ? "expired on" : "is not valid until", date);
}

double tls_expiry(const SSL_CTX *context) {
    return (double)read_time(X509_get0_notAfter(SSL_CTX_get0_certificate(context)));
}
