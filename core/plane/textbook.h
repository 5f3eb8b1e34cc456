/* code_aster's search, for comparison with it: 209 planes, of which the best two are refined. */
#ifndef FTG_TEXTBOOK_H
#define FTG_TEXTBOOK_H

#include "core/plane/plane.h"

/* The higher comes first. */
void ftg_textbook_search(const ftg_objective *objective, ftg_plane found[2]);

#endif
