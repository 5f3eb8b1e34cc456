/* IP addresses: which are this machine's own, which are private, and which an operator lists. */
#ifndef SERVER_ADDRESS_H
#define SERVER_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

/* IPv4 is held in its IPv6 form, ::ffff:a.b.c.d. */
typedef struct {
    unsigned char bytes[16];
} ip_address;

/* Takes IPv6 with or without brackets. */
bool address_parse(const char *text, ip_address *address);
bool address_of_socket(const struct sockaddr *socket, ip_address *address);

bool address_is_loopback(const ip_address *address);
/* False for loopback, private, link-local, multicast and reserved ranges. */
bool address_is_public(const ip_address *address);

/* A list is addresses and ranges, such as "127.0.0.1, 10.2.0.0/16"; NULL is an empty one. */
bool address_list_is_valid(const char *list);
bool address_is_listed(const ip_address *address, const char *list);

/* Copies the next word of a list that commas or spaces divide, and moves past it. */
bool list_next(const char **list, char *word, size_t size);
/* In any letter case. */
bool list_has(const char *list, const char *wanted);

#endif
