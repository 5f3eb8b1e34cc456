/* The reversals of a signal, and how its ends are joined. A part of rainflow.h. */

#define track V(track)
typedef struct {
    real *value, *tag;
    size_t count;
} track;

static inline real V(position)(size_t instant) {
    reals positions = V(positions)(instant);
    real first;
    memcpy(&first, &positions, sizeof first);
    return first;
}

/* Keeps the samples of one vector that are not strictly between their neighbours, but for the first
 * `done`. It gives the bends, which are zero where the signal rests. */
SPECIALISED reals V(keep_lanes)(const real *x, const real *tags, size_t at, size_t done,
                                track *out) {
    reals here = V(load)(x + at);
    reals bend = (here - V(load)(x + at - 1)) * (V(load)(x + at + 1) - here);
    unsigned turns = V(bits)(V(at_most)(bend, V(all)(0))) >> done << done;
    V(pack)(out->value + out->count, turns, here);
    V(pack)(out->tag + out->count, turns, tags ? V(load)(tags + at) : V(positions)(at));
    out->count += count_bits(turns);
    return V(abs)(bend);
}

/* Keeps both ends too. Tells whether the signal may rest anywhere, for then some of those kept are
 * no reversals. */
SPECIALISED bool V(keep_turns)(const real *x, const real *tags, size_t count, track *out) {
    track kept = {out->value, out->tag, 1};
    reals least = V(all)(1);
    size_t i = 1, last = count - 1;
    kept.value[0] = x[0];
    kept.tag[0] = tags ? tags[0] : V(position)(0);
    for (; i + V(lanes) <= last; i += V(lanes))
        least = V(min)(least, V(keep_lanes)(x, tags, i, 0, &kept));
    if (i > 1 && i < last) {
        size_t at = last - V(lanes);
        least = V(min)(least, V(keep_lanes)(x, tags, at, i - at, &kept));
        i = last;
    }
    bool rests = i == 1 || V(bits)(V(at_most)(least, V(all)(0)));
    for (i = i < last ? i : last; i <= last; i++) {
        kept.value[kept.count] = x[i];
        kept.tag[kept.count++] = tags ? tags[i] : V(position)(i);
    }
    out->count = kept.count;
    return rests;
}

/* Adds a sample to a run of reversals, whose last it replaces if that only led up to it. */
static inline void V(push_turn)(track *turns, real value, real tag) {
    real last = turns->value[turns->count - 1];
    if (value == last)
        return;
    turns->count -= turns->count > 1 && (value > last) == (last > turns->value[turns->count - 2]);
    turns->value[turns->count] = value;
    turns->tag[turns->count++] = tag;
}

/* Of each rest, the first sample stays if it is a reversal. */
static size_t V(drop_rests)(track turns) {
    size_t candidates = turns.count;
    turns.count = 1;
    for (size_t i = 1; i < candidates; i++)
        V(push_turn)(&turns, turns.value[i], turns.tag[i]);
    return turns.count;
}

static size_t V(find_reversals)(const real *signal, const real *tags, size_t count,
                                counter_type *counter) {
    track turns = {counter->turns[0], counter->turn_tags[0], 0};
    bool rests = tags ? V(keep_turns)(signal, tags, count, &turns)
                      : V(keep_turns)(signal, NULL, count, &turns);
    return rests ? V(drop_rests)(turns) : turns.count;
}

static inline size_t V(first_maximum)(const real *x, size_t count) {
    reals best = V(all)(x[0]);
    size_t i = 0;
    for (; i + V(lanes) <= count; i += V(lanes))
        best = V(max)(best, V(load)(x + i));
    if (i > 0)
        best = V(max)(best, V(load)(x + count - V(lanes)));
    real top = V(top)(best);
    for (size_t j = 0; i == 0 && j < count; j++)
        top = x[j] > top ? x[j] : top;
    for (i = 0;; i += V(lanes)) {
        unsigned under = V(bits)(V(less)(V(load)(x + i), V(all)(top)));
        if (under != (1U << V(lanes)) - 1)
            return i + (size_t)__builtin_ctz(~under);
    }
}

static inline void V(append_run)(track *out, const track *from, size_t first, size_t end) {
    for (size_t i = first; i < end; i += V(lanes)) {
        V(store)(out->value + out->count + (i - first), V(load)(from->value + i));
        V(store)(out->tag + out->count + (i - first), V(load)(from->tag + i));
    }
    out->count += end > first ? end - first : 0;
}

/* From the maximum to the end, and round to the maximum again. The two ends of the history need
 * not be reversals once they are joined. */
static inline void V(wrap_round)(const track *turns, track *out) {
    size_t start = V(first_maximum)(turns->value, turns->count);
    out->count = 0;
    V(append_run)(out, turns, start, turns->count);
    for (size_t i = 0; i < 2 && i <= start; i++)
        V(push_turn)(out, turns->value[i], turns->tag[i]);
    V(append_run)(out, turns, 2, start + 1);
}

/* Plays the turns twice, and gives the length of one round. Where two peaks or two valleys would
 * meet, a copy of the inner one goes between them. */
static inline size_t V(play_twice)(track *turns) {
    size_t count = turns->count;
    const real *x = turns->value;
    size_t inner = (x[0] < x[count - 1]) == (x[0] > x[1]) ? 0 : count - 1;
    turns->value[count] = x[inner];
    turns->tag[count] = turns->tag[inner];
    turns->count += count % 2;
    const track once = *turns;
    V(append_run)(turns, &once, 0, once.count);
    return once.count;
}
