#include "thumb/ranges.h"

// A step of FAR takes any margin past the widest.
enum { WIDEST_MARGIN = 1024, FAR = 4 * WIDEST_MARGIN };

static int32_t least(int32_t x, int32_t y) {
    return x < y ? x : y;
}

static int32_t greatest(int32_t x, int32_t y) {
    return x > y ? x : y;
}

int th_exponent_of(uint32_t value) {
    if (value == 0 || (value & (value - 1)) != 0) {
        return -1;
    }
    int exponent = 0;
    while (value >> exponent != 1) {
        exponent++;
    }
    return exponent;
}

// These need neither operand to be negative.
static bool apply_to_naturals(th_range *x, th_opcode opcode, const th_range *y) {
    if (opcode == TH_OP_MUL && (y->high == 0 || x->high <= INT32_MAX / y->high)) {
        x->low *= y->low;
        x->high *= y->high;
    } else if (opcode == TH_OP_DIV) {
        x->low = 0;
        x->high /= greatest(y->low, 1);
    } else if (opcode == TH_OP_MOD) {
        x->low = 0;
        x->high = least(x->high, greatest(y->high - 1, 0));
    } else {
        return false;
    }
    return true;
}

static bool apply_shift(th_range *x, th_opcode opcode, int32_t amount) {
    if (opcode == TH_OP_SHL) {
        return amount < 31 && x->low >= 0 &&
               apply_to_naturals(x, TH_OP_MUL,
                                 &(th_range){.low = 1 << amount, .high = 1 << amount});
    }
    if (opcode == TH_OP_USHR && x->low < 0 && amount != 0) {
        *x = (th_range){.high = (int32_t)(UINT32_MAX >> amount)};
    } else {
        *x = (th_range){.low = x->low >> amount, .high = x->high >> amount};
    }
    return true;
}

// False if the result may be anything.
static bool apply(th_range *x, th_opcode opcode, const th_range *y) {
    switch (opcode) {
    case TH_OP_ADD:
        return !__builtin_add_overflow(x->low, y->low, &x->low) &&
               !__builtin_add_overflow(x->high, y->high, &x->high);
    case TH_OP_SUB:
        return !__builtin_sub_overflow(x->low, y->high, &x->low) &&
               !__builtin_sub_overflow(x->high, y->low, &x->high);
    case TH_OP_AND:
        if (x->low < 0 && y->low < 0) {
            return false;
        }
        x->high = least(x->low < 0 ? INT32_MAX : x->high, y->low < 0 ? INT32_MAX : y->high);
        x->low = 0;
        return true;
    case TH_OP_MIN:
        x->low = least(x->low, y->low);
        x->high = least(x->high, y->high);
        return true;
    case TH_OP_MAX:
        x->low = greatest(x->low, y->low);
        x->high = greatest(x->high, y->high);
        return true;
    case TH_OP_SHL:
    case TH_OP_SHR:
    case TH_OP_USHR:
        return y->low == y->high && apply_shift(x, opcode, y->low & 31);
    default:
        return x->low >= 0 && y->low >= 0 && apply_to_naturals(x, opcode, y);
    }
}

// For a value that is at least `gap` under y. Of two lengths, it keeps one that an index can use.
static void put_under(th_range *x, const th_range *y, int32_t gap) {
    int32_t margin = least(y->margin + least(gap, FAR), WIDEST_MARGIN);
    if (y->length != TH_NO_LENGTH && margin >= -WIDEST_MARGIN &&
        (x->length == y->length ? margin > x->margin : x->margin < 1)) {
        x->length = y->length;
        x->margin = (int16_t)margin;
    }
}

void th_range_apply(th_range *x, th_opcode opcode, const th_range *y) {
    th_range left = *x;
    bool is_known = apply(x, opcode, y);
    x->length = x->margin = 0;
    if (!is_known) {
        x->low = INT32_MIN;
        x->high = INT32_MAX;
    } else if (opcode == TH_OP_SUB) {
        put_under(x, &left, greatest(y->low, -FAR));
    } else if (opcode == TH_OP_ADD || opcode == TH_OP_MIN) {
        put_under(x, &left, opcode == TH_OP_ADD ? -greatest(least(y->high, FAR), -FAR) : 0);
        put_under(x, y, opcode == TH_OP_ADD ? -greatest(least(left.high, FAR), -FAR) : 0);
    }
}

bool th_range_narrow(th_range *x, th_opcode comparison, const th_range *y) {
    int32_t low = x->low;
    int32_t high = x->high;
    if (comparison == TH_OP_NE) {
        if (y->low == y->high) {
            if (low == high) {
                return low != y->low;
            }
            low += low == y->low;
            high -= high == y->low;
        }
    } else if ((comparison == TH_OP_LT && low >= y->high) ||
               (comparison == TH_OP_GT && high <= y->low)) {
        return false;
    } else {
        if (comparison != TH_OP_GT && comparison != TH_OP_GE) {
            high = least(high, y->high - (comparison == TH_OP_LT));
        }
        if (comparison != TH_OP_LT && comparison != TH_OP_LE) {
            low = greatest(low, y->low + (comparison == TH_OP_GT));
        }
    }
    if (low > high) {
        return false;
    }
    x->low = low;
    x->high = high;
    if (comparison == TH_OP_LT || comparison == TH_OP_LE || comparison == TH_OP_EQ) {
        put_under(x, y, comparison == TH_OP_LT);
    }
    return true;
}
