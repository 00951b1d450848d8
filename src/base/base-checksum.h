/* The CRC-32 that ends each chunk of a PNG. */
#pragma once

#include <glib.h>
#include <zlib.h>

static inline guint32
base_checksum(const void *bytes, gsize length)
{
  return (guint32) crc32_z(0, bytes, length);
}
