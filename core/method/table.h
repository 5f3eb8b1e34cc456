/* The methods, and the options that an analysis has whatever its method. */
#ifndef FTG_METHOD_TABLE_H
#define FTG_METHOD_TABLE_H

#include "core/method/method.h"

/* Finds the plan's method, and reads the analysis into its setup and settings. */
bool ftg_analysis_read(ftg_reader *reader, const ftg_value *analysis, ftg_plan *plan,
                       ftg_window_options *window);
ftg_value *ftg_analysis_schema(void);

#endif
