/* Rainflow counting, one instant a lane. It is included once for each precision.
 *
 * A range that is shorter than the one before it, and no longer than the one after, closes a cycle
 * whatever else is removed first. So each sweep removes all such ranges at once, and gives the
 * very cycles of the four-point stack. The stack takes over when a sweep gains little, which keeps
 * the work linear. */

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

/* Keeps both ends, and every sample that is not strictly between its neighbours. Tells whether the
 * signal may rest anywhere, for then some of those are no reversals. */
SPECIALISED bool V(keep_turns)(const real *x, const real *tags, size_t count, track *out) {
    real *value = out->value, *tag = out->tag;
    reals least = V(all)(1);
    size_t kept = 1, i = 1, last = count - 1;
    value[0] = x[0];
    tag[0] = tags ? tags[0] : V(position)(0);
    for (; count > V(lanes) + 1 && i < last; i += V(lanes)) {
        /* The last vector steps back, and skips the lanes that are done. */
        size_t done = i + V(lanes) > last ? i + V(lanes) - last : 0, at = i - done;
        reals here = V(load)(x + at),
              bend = (here - V(load)(x + at - 1)) * (V(load)(x + at + 1) - here);
        unsigned turns = V(bits)(V(at_most)(bend, V(all)(0)));
        if (__builtin_expect(done != 0, 0))
            turns = turns >> done << done;
        V(pack)(value + kept, turns, here);
        V(pack)(tag + kept, turns, tags ? V(load)(tags + at) : V(positions)(at));
        kept += count_bits(turns);
        least = V(min)(least, V(abs)(bend));
    }
    bool rests = i == 1 || V(bits)(V(at_most)(least, V(all)(0)));
    for (i = i < last ? i : last; i <= last; i++) {
        value[kept] = x[i];
        tag[kept++] = tags ? tags[i] : V(position)(i);
    }
    out->count = kept;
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

static size_t V(find_reversals)(const real *signal, const real *tags, size_t count,
                                counter_type *counter) {
    track turns = {counter->turns[0], counter->turn_tags[0], 0};
    if (!(tags ? V(keep_turns)(signal, tags, count, &turns)
               : V(keep_turns)(signal, NULL, count, &turns)))
        return turns.count;
    size_t candidates = turns.count;
    turns.count = 1;
    for (size_t i = 1; i < candidates; i++)
        V(push_turn)(&turns, turns.value[i], turns.tag[i]);
    return turns.count;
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

static inline void V(sweep)(track turns, track *rest, counter_type *counter) {
    const counter_type to = *counter;
    real *value = rest->value, *tag = rest->tag;
    size_t kept = 0, closed = to.count;
    unsigned shrank = 0, taken = 0;
    for (size_t i = 0; i < turns.count; i += V(lanes)) {
        reals a = V(load)(turns.value + i), b = V(load)(turns.value + i + 1);
        reals c = V(load)(turns.value + i + 2), a_tag = V(load)(turns.tag + i);
        size_t left = turns.count - i;
        unsigned valid = first_lanes(left, V(lanes) + 2);
        unsigned shrinks = V(bits)(V(less)(V(abs)(c - b), V(abs)(b - a)));
        unsigned closes = (shrinks << 1 | shrank) & ~shrinks & valid >> 2;
        unsigned stays = ~(closes | closes << 1 | taken) & valid & ((1U << V(lanes)) - 1);
        V(pack)(to.ends[0] + closed, closes, a);
        V(pack)(to.ends[1] + closed, closes, b);
        V(pack)(to.end_tags[0] + closed, closes, a_tag);
        V(pack)(to.end_tags[1] + closed, closes, V(load)(turns.tag + i + 1));
        V(pack)(value + kept, stays, a);
        V(pack)(tag + kept, stays, a_tag);
        closed += count_bits(closes);
        kept += count_bits(stays);
        shrank = shrinks >> (V(lanes) - 1);
        taken = closes >> (V(lanes) - 1);
    }
    rest->count = kept;
    counter->count = closed;
}

static inline void V(record)(counter_type *counter, const track *turns, size_t first) {
    for (size_t end = 0; end < 2; end++) {
        counter->ends[end][counter->count] = turns->value[first + end];
        counter->end_tags[end][counter->count] = turns->tag[first + end];
    }
    counter->count++;
}

static inline real V(span)(real a, real b) {
    return a > b ? a - b : b - a;
}

/* The four-point rule, with the track as its own stack. It leaves the residue. */
static inline void V(close_on_stack)(track *turns, counter_type *counter) {
    real *x = turns->value;
    size_t height = 0;
    for (size_t i = 0; i < turns->count; i++) {
        for (; height >= 3; height -= 2) {
            real inner = V(span)(x[height - 1], x[height - 2]);
            if (inner > V(span)(x[i], x[height - 1]) ||
                inner > V(span)(x[height - 2], x[height - 3]))
                break;
            V(record)(counter, turns, height - 2);
        }
        x[height] = x[i];
        turns->tag[height++] = turns->tag[i];
    }
    turns->count = height;
}

SPECIALISED void V(close_cycles)(size_t reversals, ftg_residue residue, int early_sweeps,
                                 counter_type *counter) {
    track tracks[2] = {{counter->turns[0], counter->turn_tags[0], reversals},
                       {counter->turns[1], counter->turn_tags[1], 0}};
    int now = 0;
    counter->count = 0;
    for (; early_sweeps > 0 && tracks[now].count > 2 * (size_t)V(lanes); early_sweeps--, now = !now)
        V(sweep)(tracks[now], &tracks[!now], counter);
    if (residue == FTG_RESIDUE_REPEAT) {
        V(wrap_round)(&tracks[now], &tracks[!now]);
        now = !now;
    }
    for (bool gains = true; gains && tracks[now].count > 3; now = !now) {
        V(sweep)(tracks[now], &tracks[!now], counter);
        gains = (tracks[now].count - tracks[!now].count) * 16 > tracks[now].count;
    }
    track *rest = &tracks[now];
    if (rest->count > 3)
        V(close_on_stack)(rest, counter);
    for (size_t i = 0; residue == FTG_RESIDUE_REPEAT && i + 1 < rest->count; i += 2)
        V(record)(counter, rest, i);
    counter->whole = counter->count;
    for (size_t i = 0; residue == FTG_RESIDUE_HALF && i + 1 < rest->count; i++)
        V(record)(counter, rest, i);
}

static void V(order_cycles)(counter_type *counter, real gate) {
    const counter_type c = *counter;
    size_t kept = 0, whole = 0;
    for (size_t i = 0; i < c.count; i += V(lanes)) {
        reals a = V(load)(c.ends[0] + i), b = V(load)(c.ends[1] + i);
        reals a_tag = V(load)(c.end_tags[0] + i), b_tag = V(load)(c.end_tags[1] + i);
        unsigned stays =
            V(bits)(V(less)(V(all)(gate), V(abs)(a - b))) & first_lanes(c.count - i, V(lanes));
        V(pack)(c.ends[0] + kept, stays, V(max)(a, b));
        V(pack)(c.ends[1] + kept, stays, V(min)(a, b));
        V(pack)(c.end_tags[0] + kept, stays, V(select)(V(less)(a, b), b_tag, a_tag));
        V(pack)(c.end_tags[1] + kept, stays, V(select)(V(less)(a, b), a_tag, b_tag));
        kept += count_bits(stays);
        whole += count_bits(stays & first_lanes(c.whole > i ? c.whole - i : 0, V(lanes)));
    }
    counter->count = kept;
    counter->whole = whole;
}

#undef track
#undef real
#undef reals
#undef counter_type
#undef V
