/* Runs a compiled formula over arrays, a block and an instruction at a time. */

/* A constant is one vector, read again and again. */
typedef struct {
    const double *values;
    size_t index_mask;
} lane_operand;

static inline lane_operand bind_operand(const ftg_operand *operand, double *const *variables,
                                        size_t first, const double *slots, double *constant) {
    if (operand->kind == FTG_VARIABLE)
        return (lane_operand){variables[operand->index] + first, SIZE_MAX};
    if (operand->kind == FTG_SLOT)
        return (lane_operand){slots + (size_t)operand->index * FTG_FORMULA_BLOCK, SIZE_MAX};
    d_store(constant, d_all(operand->constant));
    return (lane_operand){constant, 0};
}

SPECIALISED doubles operate(ftg_op op, doubles a, doubles b) {
    switch (op) {
    case FTG_OP_ADD:
        return a + b;
    case FTG_OP_SUBTRACT:
        return a - b;
    case FTG_OP_MULTIPLY:
        return a * b;
    case FTG_OP_DIVIDE:
        return d_select(d_less(d_all(0), d_abs(b)), a / b, d_all(NAN));
    case FTG_OP_MIN:
        return d_select(d_is_nan(a), a, d_min(a, b));
    case FTG_OP_MAX:
        return d_select(d_is_nan(a), a, d_max(a, b));
    case FTG_OP_ABS:
        return d_abs(a);
    default:
        return d_sqrt(a);
    }
}

static inline void run_instruction(const ftg_instruction *step, const lane_operand in[3],
                                   size_t count, double *out) {
    const lane_operand a = in[0], b = in[1], c = in[2];
#define ON_LANES(op)                                                                               \
    case op:                                                                                       \
        for (size_t i = 0; i < count; i += d_lanes)                                                \
            d_store(out + i, operate(op, d_load(a.values + (i & a.index_mask)),                    \
                                     d_load(b.values + (i & b.index_mask))));                      \
        return
    switch (step->op) {
        ON_LANES(FTG_OP_ADD);
        ON_LANES(FTG_OP_SUBTRACT);
        ON_LANES(FTG_OP_MULTIPLY);
        ON_LANES(FTG_OP_DIVIDE);
        ON_LANES(FTG_OP_MIN);
        ON_LANES(FTG_OP_MAX);
        ON_LANES(FTG_OP_ABS);
        ON_LANES(FTG_OP_SQRT);
    default:
        for (size_t i = 0; i < count; i++)
            out[i] = ftg_instruction_value(step, a.values[i & a.index_mask],
                                           b.values[i & b.index_mask], c.values[i & c.index_mask]);
    }
#undef ON_LANES
}

static void evaluate(const ftg_formula *formula, double *const *variables, size_t count,
                     double *scratch, double *out) {
    for (size_t first = 0; first < count; first += FTG_FORMULA_BLOCK) {
        size_t block = count - first < FTG_FORMULA_BLOCK ? count - first : FTG_FORMULA_BLOCK;
        for (size_t k = 0; k < formula->length; k++) {
            const ftg_instruction *step = &formula->code[k];
            double constants[3][d_lanes];
            lane_operand in[3] = {bind_operand(&step->a, variables, first, scratch, constants[0]),
                                  bind_operand(&step->b, variables, first, scratch, constants[1]),
                                  bind_operand(&step->c, variables, first, scratch, constants[2])};
            double *slot = scratch + (size_t)step->slot * FTG_FORMULA_BLOCK;
            run_instruction(step, in, block, k + 1 == formula->length ? out + first : slot);
        }
    }
}
