# The dashboard, in headless Chromium against the real daemon.
TESTS += tests/web/run
EXTRA_DIST += tests/web/run tests/web/bench.mjs tests/web/browser.mjs tests/web/dashboard.mjs \
	tests/web/jobs.mjs tests/web/user.mjs
