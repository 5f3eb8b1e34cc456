/* Starts the processes of a cluster. They die with their test, whatever becomes of that. */
#include "tests/cluster/rig.h"

#include "server/base/clock.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The socket stays bound but never listens. So the system gives the port to nobody else, and a
 * server that asks for it with SO_REUSEADDR gets it. */
static int reserve_port(void) {
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int yes = 1, holder = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (holder < 0 || bind(holder, (struct sockaddr *)&address, size) != 0 ||
        setsockopt(holder, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) != 0 ||
        getsockname(holder, (struct sockaddr *)&address, &size) != 0)
        give_up("cannot reserve a port");
    return ntohs(address.sin_port);
}

void rig_prepare(cluster_rig *rig, test_daemon *daemon) {
    *rig = (cluster_rig){daemon, .nats_port = reserve_port(), .daemon_port = reserve_port()};
    rig->nats_url = text_of("nats://127.0.0.1:%d", rig->nats_port);
}

void rig_finish(cluster_rig *rig) {
    for (size_t i = 0; i < 2; i++)
        if (rig->workers[i].pid)
            kill(rig->workers[i].pid, SIGTERM);
    for (size_t i = 0; i < 2; i++) {
        if (rig->workers[i].pid && await_exit(&rig->workers[i]) != 0)
            give_up("a worker did not end well:\n%s", log_of(&rig->workers[i]));
        daemon_finish(&rig->workers[i]);
    }
    daemon_finish(rig->daemon);
    if (rig->nats.pid)
        daemon_kill(&rig->nats);
    daemon_finish(&rig->nats);
}

static void spawn(test_daemon *process, const char *program, char *flags) {
    const char *words[64] = {program};
    char *rest = NULL;
    for (size_t count = 1; count < 63; count++, flags = NULL)
        words[count] = strtok_r(flags, " ", &rest);
    int log = open(daemon_path(process, "log"), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (log < 0 || (process->pid = fork()) < 0)
        give_up("cannot start %s", program);
    if (process->pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(log, STDOUT_FILENO);
        dup2(log, STDERR_FILENO);
        execvp(program, (char **)words);
        perror(program);
        _exit(127);
    }
    close(log);
}

const char *log_of(test_daemon *process) {
    return read_file(daemon_path(process, "log"), NULL);
}

void await_log(test_daemon *process, const char *words) {
    for (double end = clock_seconds() + 100; clock_seconds() < end; clock_sleep(0.02)) {
        siginfo_t ending = {0};
        waitid(P_PID, (id_t)process->pid, &ending, WEXITED | WNOHANG | WNOWAIT);
        if (strstr(log_of(process), words))
            return;
        if (ending.si_pid)
            break;
    }
    give_up("no \"%s\" in:\n%s", words, log_of(process));
}

int await_exit(test_daemon *process) {
    int status = 0;
    waitpid(process->pid, &status, 0);
    process->pid = 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

double cpu_seconds_of(const test_daemon *process) {
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process->pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
        give_up("cannot read the CPU time of a process");
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

void rig_start_nats(cluster_rig *rig, const char *flags) {
    const char *debians = "/usr/sbin/nats-server"; /* Which is not on a user's PATH. */
    const char *store = daemon_path(&rig->nats, "store");
    remove_tree(store);
    spawn(&rig->nats, access(debians, X_OK) == 0 ? debians : "nats-server",
          text_of("--addr 127.0.0.1 --port %d --jetstream --store_dir %s %s", rig->nats_port, store,
                  flags));
    await_log(&rig->nats, "Server is ready");
}

void rig_start_daemon(cluster_rig *rig, const char *flags) {
    daemon_start(rig->daemon, text_of("--listen 127.0.0.1:%d --workers 0 --nats %s %s",
                                      rig->daemon_port, rig->nats_url, flags));
}

const char *rig_program(void) {
    return getenv("TEST_DAEMON") ? getenv("TEST_DAEMON") : "./fatigued";
}

void rig_start_worker(cluster_rig *rig, size_t number, const char *program, const char *flags) {
    spawn(&rig->workers[number], program ? program : rig_program(),
          text_of("worker --workers 1 --nats %s --url %s %s", rig->nats_url, rig->daemon->url,
                  flags));
}

const char *road_job(const char *dataset, size_t instants, const char *options) {
    api_text channels = {0};
    uint64_t seed = 2;
    for (const char *name = "abc"; *name; name++) {
        api_text_format(&channels, "%s'%c':[", *name == 'a' ? "" : ",", *name);
        for (size_t i = 0; i < instants; i++) {
            api_text_separate(&channels);
            api_text_integer(&channels, (int64_t)(600 * next_random(&seed)) - 300);
        }
        api_text_add(&channels, "]");
    }
    return json_of("{'analysis':{'method':'variable','criterion':'matake'%s},'material':" STEEL
                   ",'history':{'dataset':'%s','load_cases':{'a':1,'b':2,'c':3},'channels':{%s}}}",
                   options, dataset, (char *)remember(channels.bytes, free));
}
