/* Compressed inputs, which the system's own gzip, xz, bzip2 or zstd unpacks as they are read. */
#pragma once

#include "common/support.h"

#define MAGIC_SIZE 4

struct unpacker;

/*
 * If MAGIC, the bytes that were just read from *FILE, start a compressed file, then replaces *FILE
 * with one that holds the unpacked bytes. Otherwise returns NULL. NAME is for messages.
 */
struct unpacker *unpack_start(FILE **file, const unsigned char magic[MAGIC_SIZE], const char *name);
/* Call it at the end of the unpacked bytes. Refuses a file that was damaged or cut short. */
void unpack_finish(struct unpacker *unpacker);
