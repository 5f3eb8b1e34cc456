lib_LTLIBRARIES = libfatigue.la
include_HEADERS = core/fatigue.h
pkgconfig_DATA = core/fatigue.pc

libfatigue_la_SOURCES =
libfatigue_la_LIBADD = libcore.la
libfatigue_la_LDFLAGS = -version-info 0:0:0 -no-undefined

# The programs and tests link this archive, so they run without the shared library installed.
noinst_LTLIBRARIES += libcore.la
CORE_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden -fno-math-errno
libcore_la_CFLAGS = $(CORE_CFLAGS)
libcore_la_LIBADD = -lm
libcore_la_SOURCES = \
	core/value/nearest.c core/value/nearest.h \
	core/value/value.c
