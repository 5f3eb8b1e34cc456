/* Judges addresses by the ranges of IANA's special-purpose registries. */
#include "server/base/address.h"

#include <arpa/inet.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char loopback[] = "127.0.0.0/8 ::1";
static const char ipv4_not_public[] =
    "0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24 "
    "192.0.2.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3";
/* Within the global 2000::/3. The first and last are tunnels that can lead to any IPv4 address. */
static const char ipv6_not_public[] = "2001::/23 2001:db8::/32 2002::/16";

bool list_next(const char **list, char *word, size_t size) {
    const char *start = *list ? *list + strspn(*list, ", \t") : "";
    size_t length = strcspn(start, ", \t");
    snprintf(word, size, "%.*s", (int)length, start);
    *list = start + length;
    return length > 0;
}

bool list_has(const char *list, const char *wanted) {
    char word[300];
    while (list_next(&list, word, sizeof word))
        if (strcasecmp(word, wanted) == 0)
            return true;
    return false;
}

static void from_ipv4(const void *bytes, ip_address *address) {
    *address = (ip_address){{[10] = 0xFF, [11] = 0xFF}};
    memcpy(address->bytes + 12, bytes, 4);
}

bool address_parse(const char *text, ip_address *address) {
    struct in_addr ipv4;
    if (inet_pton(AF_INET, text, &ipv4) == 1) {
        from_ipv4(&ipv4, address);
        return true;
    }
    char bare[INET6_ADDRSTRLEN + 1];
    size_t length = strlen(text);
    int brackets = length > 2 && text[0] == '[' && text[length - 1] == ']';
    snprintf(bare, sizeof bare, "%.*s", (int)length - 2 * brackets, text + brackets);
    return inet_pton(AF_INET6, bare, address->bytes) == 1;
}

bool address_of_socket(const struct sockaddr *socket, ip_address *address) {
    if (socket->sa_family == AF_INET)
        from_ipv4((const char *)socket + offsetof(struct sockaddr_in, sin_addr), address);
    else if (socket->sa_family == AF_INET6)
        memcpy(address->bytes, (const char *)socket + offsetof(struct sockaddr_in6, sin6_addr), 16);
    return socket->sa_family == AF_INET || socket->sa_family == AF_INET6;
}

static bool parse_range(char *text, ip_address *start, unsigned long *bits) {
    char *slash = strchr(text, '/');
    unsigned long most = strchr(text, ':') ? 128 : 32;
    *bits = most;
    if (slash) {
        char *end;
        *slash = '\0';
        *bits = strtoul(slash + 1, &end, 10);
        if (end == slash + 1 || *end || *bits > most)
            return false;
    }
    *bits += 128 - most;
    return address_parse(text, start);
}

bool address_list_is_valid(const char *list) {
    char word[64];
    ip_address start;
    unsigned long bits;
    while (list_next(&list, word, sizeof word))
        if (!parse_range(word, &start, &bits))
            return false;
    return true;
}

bool address_is_listed(const ip_address *address, const char *list) {
    char word[64];
    ip_address start;
    unsigned long bits;
    while (list_next(&list, word, sizeof word)) {
        if (!parse_range(word, &start, &bits) || memcmp(address, &start, bits / 8) != 0)
            continue;
        if (bits % 8 == 0 ||
            (address->bytes[bits / 8] ^ start.bytes[bits / 8]) >> (8 - bits % 8) == 0)
            return true;
    }
    return false;
}

bool address_is_loopback(const ip_address *address) {
    return address_is_listed(address, loopback);
}

bool address_is_public(const ip_address *address) {
    ip_address ipv4;
    from_ipv4(address->bytes + 12, &ipv4);
    /* NAT64 carries an IPv4 address too. */
    if (address_is_listed(address, "0.0.0.0/0 64:ff9b::/96"))
        return !address_is_listed(&ipv4, ipv4_not_public);
    return address_is_listed(address, "2000::/3") && !address_is_listed(address, ipv6_not_public);
}
