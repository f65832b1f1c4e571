// How to reach NATS, as the command line says.
#pragma once

struct nats_options {
    const char *urls; // with commas between
    const char *pond;
    const char *credentials, *ca, *cert, *key; // files, or NULL
};
