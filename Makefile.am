ACLOCAL_AMFLAGS = -I .autotools/m4
AM_CPPFLAGS = -I$(top_srcdir) -include config.h -D_GNU_SOURCE
AM_CFLAGS = -std=c11 $(WARN_CFLAGS)

# Each folder's fragment adds to these.
bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
EXTRA_LIBRARIES =
noinst_LIBRARIES =
noinst_LTLIBRARIES =
TESTS =
BENCHMARKS =
BUILT_SOURCES =
CLEANFILES = $(EXTRA_PROGRAMS)
# configure's own tidying stops short where a folder is named core.
DISTCLEANFILES = confdefs.h
EXTRA_DIST = README.md docs tests/cases tests/data

include core/local.mk
include api/local.mk
include api/formats/local.mk
include api/client/local.mk
include server/local.mk
include server/cluster/local.mk
include server/web/local.mk
include deploy/local.mk
include tests/local.mk
include tests/core/local.mk
include tests/client/local.mk
include tests/web/local.mk
include tests/formats/local.mk
include tests/validation/local.mk
include tests/cluster/local.mk
include tests/bench/local.mk

# They are built after `all`, whose own make would race for the same objects. They run one after
# another, so that none times its neighbour.
.PHONY: bench
bench: all
	@$(MAKE) $(AM_MAKEFLAGS) $(BENCHMARKS)
	@status=0; for benchmark in $(BENCHMARKS); do ./$$benchmark || status=1; done; exit $$status
