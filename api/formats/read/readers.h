/* The readers. Each tells its format from a file's first bytes, and turns `im->source` into the
 * dataset and the reply. */
#ifndef FORMATS_READERS_H
#define FORMATS_READERS_H

#include "api/formats/import/importer.h"

bool frd_recognise(span start);
bool frd_read(importer *im);

bool npy_recognise(span start);
bool npy_read(importer *im);

#endif
