/* Starts and ends the daemon. It dies with its test, whatever becomes of that. */
#include "tests/support/support.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

const char *daemon_path(test_daemon *d, const char *name) {
    if (!d->folder[0])
        make_scratch(d->folder);
    return text_of("%s/%s", d->folder, name);
}

static pid_t spawn(test_daemon *d, const char *flags, int output, int log) {
    const char *program = getenv("TEST_DAEMON");
    const char *words[64] = {program ? program : "./fatigued", "--listen=127.0.0.1:0",
                             "--workers=2", "--data", daemon_path(d, "data")};
    char *rest = NULL;
    size_t count = 5;
    for (char *word = strtok_r(text_of("%s", flags), " ", &rest); word && count < 63;
         word = strtok_r(NULL, " ", &rest))
        words[count++] = word;
    pid_t pid = fork();
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(output, STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
        execv(words[0], (char **)words);
        _exit(127);
    }
    if (pid < 0)
        give_up("cannot fork");
    return pid;
}

static int reap(pid_t pid) {
    int status = 0;
    waitpid(pid, &status, 0);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static const char *end_of_log(test_daemon *d) {
    size_t size;
    const char *log = read_file(daemon_path(d, "log"), &size);
    const char *report = strstr(log, "Sanitizer");
    return report ? text_of("%.8000s", report) : log + (size > 4000 ? size - 4000 : 0);
}

void daemon_start(test_daemon *d, const char *flags) {
    int ends[2];
    int log = open(daemon_path(d, "log"), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    if (log < 0 || pipe2(ends, O_CLOEXEC) != 0)
        give_up("cannot make the daemon's log");
    d->pid = spawn(d, flags, ends[1], log);
    close(log);
    close(ends[1]);
    char line[200] = {0};
    ssize_t count = read(ends[0], line, sizeof line - 1);
    close(ends[0]);
    if (count <= 0 || sscanf(line, "listening on %127s", d->url) != 1)
        give_up("the daemon did not start:\n%s", end_of_log(d));
}

static int end_with(test_daemon *d, int signal) {
    hang_up();
    kill(d->pid, signal);
    int status = reap(d->pid);
    d->pid = 0;
    return status;
}

void daemon_stop(test_daemon *d) {
    int status = end_with(d, SIGTERM);
    if (status != 0)
        give_up("the daemon ended with %d:\n%s", status, end_of_log(d));
}

void daemon_kill(test_daemon *d) {
    int status = end_with(d, SIGKILL);
    if (status != 128 + SIGKILL)
        give_up("the daemon had ended by itself, with %d:\n%s", status, end_of_log(d));
}

void daemon_finish(test_daemon *d) {
    if (d->pid)
        daemon_stop(d);
    if (d->folder[0])
        remove_tree(d->folder);
    *d = (test_daemon){0};
    forget_all();
}

int daemon_run(test_daemon *d, const char *flags, const char **output) {
    const char *path = daemon_path(d, "output");
    int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (file < 0)
        give_up("cannot write %s", path);
    int status = reap(spawn(d, flags, file, file));
    close(file);
    *output = read_file(path, NULL);
    return status;
}

double daemon_memory(const test_daemon *d, const char *key) {
    const char *line = strstr(read_file(text_of("/proc/%d/status", d->pid), NULL), key);
    if (!line)
        give_up("the process has no %s", key);
    return 1024 * strtod(line + strlen(key) + 1, NULL);
}
