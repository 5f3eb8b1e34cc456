check_PROGRAMS += tests/test-cluster
TESTS += tests/test-cluster
tests_test_cluster_CFLAGS = $(SUPPORT_CFLAGS)
tests_test_cluster_LDADD = $(SUPPORT_LIBS) $(CRITERION_LIBS)
tests_test_cluster_DEPENDENCIES = $(SUPPORT_ARCHIVES) fatigued
tests_test_cluster_SOURCES = tests/cluster/alone.c tests/e2e/e2e.c

if HAVE_NATS
tests_test_cluster_SOURCES += \
	tests/cluster/failures.c \
	tests/cluster/fixture.c tests/cluster/fixture.h \
	tests/cluster/posts.c \
	tests/cluster/refusals.c \
	tests/cluster/results.c \
	tests/cluster/rig.c tests/cluster/rig.h

EXTRA_PROGRAMS += tests/bench-cluster
BENCHMARKS += tests/bench-cluster
tests_bench_cluster_CFLAGS = $(SERVER_CFLAGS)
tests_bench_cluster_LDADD = $(SUPPORT_LIBS)
tests_bench_cluster_DEPENDENCIES = $(SUPPORT_ARCHIVES) fatigued
tests_bench_cluster_SOURCES = tests/cluster/bench.c tests/cluster/rig.c
endif
