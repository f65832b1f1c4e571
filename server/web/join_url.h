// Tells the operator where visitors can join.
#pragma once

#include "common/buffer.h"
#include "server/http/listener.h"

// Appends the URL by which other machines reach the listener, or nothing if they cannot.
void join_url_find(const struct listener *listener, bool tls, struct buffer *url);
// Prints the URL with its QR code or, if it is empty, how to get one.
void join_url_print(const struct listener *listener, const char *url);
// Its QR code, as a picture.
bool join_url_draw(const char *url, struct buffer *svg, struct error *error);
