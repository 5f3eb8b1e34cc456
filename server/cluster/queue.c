/* The work queue through libnats. No message here quotes a URL, which may hold a password. */
#include "server/cluster/queue.h"

#ifdef HAVE_NATS
#include "server/base/address.h"

#include <nats/nats.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SERVERS = 16, URL_SIZE = 1024, PATIENCE_MS = 5000, PULL_MS = 500 };

static const char consumer_name[] = "workers";

struct queue_link {
    natsOptions *settings;
    natsConnection *connection;
    jsCtx *jetstream;
    char stream[CLUSTER_NAME_SIZE]; /* Its subject too. */
    natsSubscription *pull;
    natsMsg *held;
};

/* `action` completes "Could not ...". */
static bool check(natsStatus status, const char *action, api_problem *problem) {
    if (status == NATS_OK)
        return true;
    natsStatus last;
    const char *detail = nats_GetLastError(&last);
    const char *after_place = detail && last == status ? strstr(detail, "): ") : NULL;
    bool is_refused = status == NATS_CONNECTION_AUTH_FAILED || status == NATS_SSL_ERROR;
    return api_fail(problem, is_refused ? API_UNAUTHORIZED : API_BUSY, "Could not %s: %s.%s",
                    action, after_place ? after_place + 3 : natsStatus_GetText(status),
                    status == NATS_NO_RESPONDERS ? " Does nats-server run with --jetstream?" : "");
}

static bool is_sound_url(const char *url) {
    const char *scheme_end = strstr(url, "://"), *at = strrchr(url, '@');
    const char *host = at ? at + 1 : scheme_end ? scheme_end + 3 : url;
    const char *colon = strrchr(*host == '[' ? host + strcspn(host, "]") : host, ':');
    char *end = NULL;
    long port = colon ? strtol(colon + 1, &end, 10) : 4222;
    return (!scheme_end || strncmp(url, "nats://", 7) == 0 || strncmp(url, "tls://", 6) == 0) &&
           *host && host != colon && port > 0 && port < 65536 && !(end && *end);
}

static bool set_servers(natsOptions *target, const char *list, bool *wants_tls,
                        api_problem *problem) {
    char urls[MOST_SERVERS + 1][URL_SIZE];
    const char *servers[MOST_SERVERS];
    int count = 0;
    bool is_sound = true;
    for (; is_sound && list_next(&list, urls[count], URL_SIZE); count++) {
        *wants_tls |= strncmp(urls[count], "tls://", 6) == 0;
        if ((is_sound = count < MOST_SERVERS && is_sound_url(urls[count])))
            servers[count] = urls[count];
    }
    if (!is_sound || count == 0)
        return api_fail(problem, API_INVALID_VALUE,
                        "nats takes up to %d URLs, such as nats://10.0.0.5:4222 or "
                        "tls://USER:PASSWORD@nats.example.com:4222.",
                        MOST_SERVERS);
    return check(natsOptions_SetServers(target, servers, count), "set the NATS servers", problem);
}

static bool set_security(natsOptions *target, const options *s, bool wants_tls,
                         api_problem *problem) {
    const char *files[] = {s->nats_credentials, s->nats_ca, s->nats_certificate, s->nats_key};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        char *text = files[i] ? options_read_file(files[i], problem) : NULL;
        if (files[i] && !text) /* The library would say less, and later. */
            return false;
        free(text);
    }
    return (!s->nats_credentials ||
            check(natsOptions_SetUserCredentialsFromFiles(target, s->nats_credentials, NULL),
                  "read nats-credentials", problem)) &&
           (!wants_tls || check(natsOptions_SetSecure(target, true), "use TLS to NATS", problem)) &&
           (!s->nats_ca || check(natsOptions_LoadCATrustedCertificates(target, s->nats_ca),
                                 "read nats-ca", problem)) &&
           (!s->nats_key ||
            check(natsOptions_LoadCertificatesChain(target, s->nats_certificate, s->nats_key),
                  "read nats-certificate and nats-key", problem));
}

/* The library would print these on standard error. The call that suffers from one reports it. */
static void ignore_error(natsConnection *connection, natsSubscription *subscription,
                         natsStatus status, void *context) {
    (void)connection;
    (void)subscription;
    (void)status;
    (void)context;
}

queue_link *queue_new(const options *settings, api_problem *problem) {
    queue_link *queue = calloc(1, sizeof *queue);
    bool wants_tls = settings->nats_ca || settings->nats_key;
    if (!(queue || api_fail_memory(problem)) ||
        !check(natsOptions_Create(&queue->settings), "start libnats", problem) ||
        !set_servers(queue->settings, settings->nats, &wants_tls, problem) ||
        !set_security(queue->settings, settings, wants_tls, problem)) {
        queue_free(queue);
        return NULL;
    }
    natsOptions_SetName(queue->settings, PACKAGE_NAME);
    natsOptions_SetAllowReconnect(queue->settings, false);
    natsOptions_SetSendAsap(queue->settings, true);
    natsOptions_SetTimeout(queue->settings, PATIENCE_MS);
    natsOptions_SetWriteDeadline(queue->settings, PATIENCE_MS);
    natsOptions_SetPingInterval(queue->settings, PATIENCE_MS);
    natsOptions_SetFailRequestsOnDisconnect(queue->settings, true);
    natsOptions_SetErrorHandler(queue->settings, ignore_error, NULL);
    return queue;
}

static void disconnect(queue_link *queue) {
    natsSubscription_Destroy(queue->pull);
    jsCtx_Destroy(queue->jetstream);
    natsConnection_Destroy(queue->connection);
    *queue = (queue_link){.settings = queue->settings};
}

static bool connect_to(queue_link *queue, const char *stream, api_problem *problem) {
    jsOptions patience;
    jsOptions_Init(&patience);
    patience.Wait = PATIENCE_MS;
    disconnect(queue);
    api_copy(queue->stream, sizeof queue->stream, stream);
    return check(natsConnection_Connect(&queue->connection, queue->settings), "connect to NATS",
                 problem) &&
           check(natsConnection_JetStream(&queue->jetstream, queue->connection, &patience),
                 "use JetStream", problem);
}

void queue_free(queue_link *queue) {
    if (!queue)
        return;
    disconnect(queue);
    natsOptions_Destroy(queue->settings);
    free(queue);
}

void queue_finish(void) {
    /* A library that is closed at exit frees a list of OpenSSL's, which OpenSSL then frees again
     * (nats.c 3.4 to at least 3.7). So once its connections have gone, it is left open. */
    if (nats_CloseAndWait(PATIENCE_MS) == NATS_OK)
        nats_Open(-1);
}

/* ---- For the daemon ---- */

bool queue_create(queue_link *queue, const char *stream, double redelivery_seconds,
                  api_problem *problem) {
    if (!connect_to(queue, stream, problem))
        return false;
    jsStreamConfig store;
    jsStreamConfig_Init(&store);
    store.Name = stream;
    store.Retention = js_WorkQueuePolicy;
    store.Storage = js_MemoryStorage; /* SQLite is the truth. */
    store.MaxBytes = 16 << 20;
    /* JetStream tells of a message that it has given up on only in passing, so it gives up on
     * none: the worker that gets one delivery too many tells the daemon. */
    jsConsumerConfig consumer;
    jsConsumerConfig_Init(&consumer);
    consumer.Durable = consumer_name;
    consumer.AckPolicy = js_AckExplicit;
    consumer.AckWait = (int64_t)(1e9 * redelivery_seconds);
    consumer.MaxAckPending = consumer.MaxWaiting = 1 << 16;
    natsStatus deleted = js_DeleteStream(queue->jetstream, stream, NULL, NULL);
    return (deleted == NATS_NOT_FOUND || check(deleted, "clear the stream", problem)) &&
           check(js_AddStream(NULL, queue->jetstream, &store, NULL, NULL), "make the stream",
                 problem) &&
           check(js_AddConsumer(NULL, queue->jetstream, stream, &consumer, NULL, NULL),
                 "make the stream's consumer", problem);
}

void queue_destroy(queue_link *queue) {
    if (queue->jetstream)
        js_DeleteStream(queue->jetstream, queue->stream, NULL, NULL);
}

bool queue_publish(queue_link *queue, cluster_chunk *chunk, api_problem *problem) {
    char text[128];
    int length = snprintf(text, sizeof text, "{\"job\":\"%s\",\"first\":%zu,\"count\":%zu}",
                          chunk->job, chunk->first, chunk->count);
    jsPubAck *receipt = NULL;
    if (!check(js_Publish(&receipt, queue->jetstream, queue->stream, text, length, NULL, NULL),
               "publish a chunk", problem))
        return false;
    chunk->message = receipt->Sequence;
    jsPubAck_Destroy(receipt);
    return true;
}

bool queue_withdraw(queue_link *queue, uint64_t message, api_problem *problem) {
    jsErrCode refusal = 0; /* The server refuses where the message has gone already. */
    natsStatus status = js_DeleteMsg(queue->jetstream, queue->stream, message, NULL, &refusal);
    return refusal || check(status, "withdraw a chunk", problem);
}

bool queue_inspect(queue_link *queue, uint64_t *oldest, api_problem *problem) {
    jsStreamInfo *info = NULL;
    if (!check(js_GetStreamInfo(&info, queue->jetstream, queue->stream, NULL, NULL),
               "look at the stream", problem))
        return false;
    *oldest = info->State.Msgs ? info->State.FirstSeq : UINT64_MAX;
    bool has_consumer = info->State.Consumers > 0;
    jsStreamInfo_Destroy(info);
    return has_consumer || api_fail(problem, API_NOT_FOUND, "The stream has lost its consumer.");
}

/* ---- For a worker ---- */

bool queue_join(queue_link *queue, const char *stream, api_problem *problem) {
    jsConsumerInfo *info = NULL;
    if (!connect_to(queue, stream, problem) ||
        !check(js_GetConsumerInfo(&info, queue->jetstream, stream, consumer_name, NULL, NULL),
               "find the daemon's stream on this NATS server", problem))
        return false;
    jsConsumerInfo_Destroy(info);
    jsSubOptions binding;
    jsSubOptions_Init(&binding);
    binding.Stream = stream;
    binding.Consumer = consumer_name;
    return check(js_PullSubscribe(&queue->pull, queue->jetstream, stream, consumer_name, NULL,
                                  &binding, NULL),
                 "join the daemon's stream", problem);
}

static bool read_chunk(natsMsg *message, cluster_chunk *chunk) {
    json_t *json =
        json_loadb(natsMsg_GetData(message), (size_t)natsMsg_GetDataLength(message), 0, NULL);
    const char *job = "";
    json_int_t first = 0, count = 0;
    jsMsgMetaData *about = NULL;
    bool ok = !json_unpack(json, "{s:s,s:I,s:I}", "job", &job, "first", &first, "count", &count) &&
              strspn(job, "0123456789abcdef") == ID_SIZE - 1 && first >= 0 && count > 0 &&
              first < DATASET_NONE && count < DATASET_NONE &&
              natsMsg_GetMetaData(&about, message) == NATS_OK;
    if (ok) {
        *chunk = (cluster_chunk){"", (size_t)first, (size_t)count, about->Sequence.Stream,
                                 about->NumDelivered};
        api_copy(chunk->job, sizeof chunk->job, job);
    }
    jsMsgMetaData_Destroy(about);
    json_decref(json);
    return ok;
}

bool queue_take(queue_link *queue, cluster_chunk *chunk, api_problem *problem) {
    natsMsgList list = {0};
    chunk->count = 0;
    natsStatus status = natsSubscription_Fetch(&list, queue->pull, 1, PULL_MS, NULL);
    if (status != NATS_OK)
        return status == NATS_TIMEOUT || check(status, "take a chunk from NATS", problem);
    queue->held = list.Msgs[0];
    list.Msgs[0] = NULL;
    natsMsgList_Destroy(&list);
    if (!read_chunk(queue->held, chunk))
        queue_acknowledge(queue); /* No daemon sent it. */
    return true;
}

/* Where one of these is lost, the chunk is merely delivered again. */
void queue_extend(queue_link *queue) {
    natsMsg_InProgress(queue->held, NULL);
}

void queue_acknowledge(queue_link *queue) {
    natsMsg_Ack(queue->held, NULL);
    natsMsg_Destroy(queue->held);
    queue->held = NULL;
}

void queue_release(queue_link *queue, double seconds) {
    natsMsg_NakWithDelay(queue->held, (int64_t)(1e3 * seconds), NULL);
    natsMsg_Destroy(queue->held);
    queue->held = NULL;
}
#endif
