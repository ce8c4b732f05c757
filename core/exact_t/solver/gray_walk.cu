// The paper's Algorithm 1 on a GPU: each thread walks its own stretch of the Gray code.
// It leaves in `least` the smallest key, weight << 56 | step, as gray_walk.py defines it.
// The block size is a power of two, at most MAX_THREADS.

typedef unsigned long long u64;

#define STEP_BITS 56
#define MAX_THREADS 256

extern "C" __global__ void gray_walk(u64 start, const u64* directions, u64 n_directions,
                                     u64 stretch, u64* least) {
    __shared__ u64 rows[STEP_BITS];
    __shared__ u64 keys[MAX_THREADS];
    for (u64 i = threadIdx.x; i < n_directions; i += blockDim.x) rows[i] = directions[i];
    __syncthreads();

    const u64 total = 1ULL << n_directions;
    const u64 first = ((u64)blockIdx.x * blockDim.x + threadIdx.x) * stretch;
    const u64 end = first + stretch < total ? first + stretch : total;
    u64 key = ~0ULL;
    if (first < total) {
        u64 word = start;
        for (u64 code = first ^ first >> 1; code; code &= code - 1) word ^= rows[__ffsll(code) - 1];
        key = (u64)__popcll(word) << STEP_BITS | first;
        for (u64 step = first + 1; step < end; ++step) {
            word ^= rows[__ffsll(step) - 1];
            const u64 candidate = (u64)__popcll(word) << STEP_BITS | step;
            if (candidate < key) key = candidate;
        }
    }

    // A tree of minima in shared memory leaves one atomic operation for each block.
    keys[threadIdx.x] = key;
    __syncthreads();
    for (unsigned half = blockDim.x / 2; half; half /= 2) {
        if (threadIdx.x < half && keys[threadIdx.x + half] < keys[threadIdx.x]) {
            keys[threadIdx.x] = keys[threadIdx.x + half];
        }
        __syncthreads();
    }
    if (threadIdx.x == 0) atomicMin(least, keys[0]);
}
