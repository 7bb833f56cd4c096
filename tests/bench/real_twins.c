// Each kernel of reals/ as one would write it in C: no checks, scalars local wherever they can be,
// and the least or greatest by a plain comparison. As ISO C it fuses no product with a sum, and so
// gives the same bits. sqrtf sets no errno here, which makes it one instruction, and no loop
// becomes a call of newlib-nano's memmove, which moves a byte at a time.
#include "real_twins.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

static int next_seed(int seed) {
    return (int)((unsigned)seed * 1103515245U + 12345U);
}

static float least_of(float x, float y) {
    return x < y ? x : y;
}

static float most_of(float x, float y) {
    return x > y ? x : y;
}

int twin_fir(int n) {
    enum { TAPS = 16 };
    static float weight[TAPS];
    static float delayed[TAPS];
    float energy = 0;
    for (int k = 0; k < TAPS; k++) {
        weight[k] = (8 - fabsf((float)k - 7.5F)) / 64;
    }
    for (int i = 1, seed = 1; i <= n; i++) {
        seed = next_seed(seed);
        for (int k = TAPS - 1; k >= 1; k--) {
            delayed[k] = delayed[k - 1];
        }
        delayed[0] = (float)(seed >> 16) / 32768.0F;
        float sum = 0;
        for (int k = 0; k < TAPS; k++) {
            sum += weight[k] * delayed[k];
        }
        energy += sum * sum;
    }
    return (int)(energy * 10000);
}

static float filtered(float x) {
    enum { SECTIONS = 3 };
    static const float b0[] = {0.0675F, 0.2929F, 0.8006F};
    static const float b1[] = {0.1349F, 0.5858F, -1.6012F};
    static const float b2[] = {0.0675F, 0.2929F, 0.8006F};
    static const float a1[] = {-1.143F, 0.0F, -1.561F};
    static const float a2[] = {0.4128F, 0.1716F, 0.6414F};
    static float first[SECTIONS];
    static float second[SECTIONS];
    for (int s = 0; s < SECTIONS; s++) {
        float out = b0[s] * x + first[s];
        first[s] = b1[s] * x - a1[s] * out + second[s];
        second[s] = b2[s] * x - a2[s] * out;
        x = out;
    }
    return x;
}

int twin_biquad(int n) {
    float energy = 0;
    for (int i = 1, seed = 1; i <= n; i++) {
        seed = next_seed(seed);
        float y = filtered((float)(seed >> 16) / 32768.0F);
        energy += y * y;
    }
    return (int)(energy * 10000);
}

#define PID_DT 0.02F

typedef struct {
    float integral;
    float previous;
} controller;

static float control(controller *self, float wanted, float measured) {
    float error = wanted - measured;
    self->integral = least_of(most_of(self->integral + error * PID_DT, -20.0F), 20.0F);
    float output =
        2.4F * error + 0.35F * self->integral + 0.08F * (error - self->previous) / PID_DT;
    self->previous = error;
    if (output > 100.0F) {
        output = 100.0F;
    }
    if (output < 0.0F) {
        output = 0.0F;
    }
    return output;
}

int twin_pid(int n) {
    controller state = {0, 0};
    float level = 18.0F;
    float target = 40.0F;
    float missed = 0;
    for (int i = 1; i <= n; i++) {
        if ((i & 511) == 0) {
            target = 95.0F - target;
        }
        level += (control(&state, target, level) * 0.6F - (level - 18.0F) * 0.1F) * PID_DT;
        missed += fabsf(target - level);
    }
    return (int)(missed * 100);
}

typedef struct {
    float kp, ki, kd, dt, limit, integral, previous, slope;
} servo;

static float clamped(float x, float low, float high) {
    if (x < low) {
        return low;
    }
    if (x > high) {
        return high;
    }
    return x;
}

static float steer(servo *self, float error) {
    self->integral =
        clamped(self->integral + self->ki * error * self->dt, -self->limit, self->limit);
    self->slope = self->slope + 0.2F * ((error - self->previous) / self->dt - self->slope);
    self->previous = error;
    return clamped(self->kp * error + self->integral + self->kd * self->slope, -self->limit,
                   self->limit);
}

int twin_servo(int n) {
    servo state = {.kp = 18.0F, .ki = 9.0F, .kd = 2.5F, .dt = 0.005F, .limit = 12.0F};
    float angle = 0;
    float speed = 0;
    float squares = 0;
    for (int i = 1; i <= n; i++) {
        float error = (float)((i >> 9) & 1) - angle;
        speed += (steer(&state, error) * 3.0F - speed * 0.8F) * state.dt;
        angle += speed * state.dt;
        squares += error * error;
    }
    return (int)(squares * 10000);
}

enum { BODIES = 12 };

static struct { float x[BODIES], y[BODIES], vx[BODIES], vy[BODIES], mass[BODIES]; } all;

static void advance(void) {
    const float dt = 0.01F;
    for (int i = 0; i < BODIES - 1; i++) {
        for (int j = i + 1; j < BODIES; j++) {
            float dx = all.x[i] - all.x[j];
            float dy = all.y[i] - all.y[j];
            float squared = dx * dx + dy * dy + 0.05F;
            float pull = dt / (squared * sqrtf(squared));
            all.vx[i] -= dx * all.mass[j] * pull;
            all.vy[i] -= dy * all.mass[j] * pull;
            all.vx[j] += dx * all.mass[i] * pull;
            all.vy[j] += dy * all.mass[i] * pull;
        }
    }
    for (int i = 0; i < BODIES; i++) {
        all.x[i] += all.vx[i] * dt;
        all.y[i] += all.vy[i] * dt;
    }
}

int twin_bodies(int n) {
    float sum = 0;
    for (int k = 0; k < BODIES; k++) {
        int row = k / 4;
        all.x[k] = (float)(k % 4);
        all.y[k] = (float)row * 1.25F;
        all.mass[k] = 1 + (float)k * 0.1F;
    }
    for (int turn = 1; turn <= n; turn++) {
        advance();
    }
    for (int k = 0; k < BODIES; k++) {
        sum = sum + fabsf(all.x[k]) + fabsf(all.y[k]);
    }
    return (int)(sum * 10000);
}

static float curve(float x) {
    return ((0.3F * x - 1.7F) * x + 0.9F) * x + 4 / (1 + x * x);
}

// NOLINTNEXTLINE(misc-no-recursion)
static float area(float left, float right, float at_left, float at_right) {
    float middle = (left + right) / 2;
    float at_middle = curve(middle);
    if (fabsf(at_left + at_right - 2 * at_middle) < 0.001F) {
        return (right - left) * at_middle;
    }
    return area(left, middle, at_left, at_middle) + area(middle, right, at_middle, at_right);
}

int twin_area(int n) {
    float total = 0;
    for (int i = 1; i <= n; i++) {
        float right = (float)i * 0.25F;
        total += area(-1, right, curve(-1), curve(right));
    }
    return (int)(total * 10000);
}

static float spread(const float *v, int count) {
    float least = v[0];
    float most = v[0];
    float sum = 0;
    float squares = 0;
    for (int j = 0; j < count; j++) {
        least = least_of(least, v[j]);
        most = most_of(most, v[j]);
        sum += v[j];
    }
    float mean = sum / (float)count;
    for (int j = 0; j < count; j++) {
        squares += (v[j] - mean) * (v[j] - mean);
    }
    return (most - least) / sqrtf(squares / (float)count);
}

static void rescale(const float *v, int count, float gain, int *out) {
    for (int j = 0; j < count; j++) {
        out[j] = (int)(v[j] * gain * 100);
    }
}

int twin_levels(int n) {
    enum { BLOCK = 64 };
    static int raw[BLOCK];
    static float volts[BLOCK];
    int check = 0;
    for (int i = 1, seed = 1; i <= n; i++) {
        for (int k = 0; k < BLOCK; k++) {
            seed = next_seed(seed);
            volts[k] = (float)(int)((unsigned)seed >> 20) * 0.0008F - 1.65F;
        }
        rescale(volts, BLOCK, spread(volts, BLOCK), raw);
        check += abs(raw[i % BLOCK]);
    }
    return check;
}

enum { SIZE = 16, WIDTH = SIZE + 1 };

static void solve(float *m, float *unknown) {
    for (int pivot = 0; pivot < SIZE - 1; pivot++) {
        for (int row = pivot + 1; row < SIZE; row++) {
            float factor = m[row * WIDTH + pivot] / m[pivot * WIDTH + pivot];
            for (int k = pivot; k <= SIZE; k++) {
                m[row * WIDTH + k] -= factor * m[pivot * WIDTH + k];
            }
        }
    }
    for (int row = SIZE - 1; row >= 0; row--) {
        float sum = m[row * WIDTH + SIZE];
        for (int k = row + 1; k < SIZE; k++) {
            sum -= m[row * WIDTH + k] * unknown[k];
        }
        unknown[row] = sum / m[row * WIDTH + row];
    }
}

int twin_solve(int n) {
    static float m[SIZE * WIDTH];
    static float unknown[SIZE];
    float total = 0;
    for (int turn = 1; turn <= n; turn++) {
        for (int cell = 0; cell < SIZE * WIDTH; cell++) {
            m[cell] = (float)((cell * 7 + turn) & 15);
        }
        for (int cell = 0; cell < SIZE; cell++) {
            m[cell * (WIDTH + 1)] = 200;
        }
        solve(m, unknown);
        total += unknown[turn % SIZE];
    }
    return (int)(total * 1000000);
}
