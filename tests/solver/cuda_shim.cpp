// Plays CUDA on the CPU: one block at a time, with a real thread for each of its threads.

#include <atomic>
#include <barrier>
#include <thread>
#include <vector>

struct Index { unsigned x; };
static thread_local Index threadIdx;
static Index blockIdx, blockDim;
static std::barrier<>* block_barrier;

#define __global__
#define __shared__ static
#define __popcll __builtin_popcountll
#define __ffsll __builtin_ffsll

static void __syncthreads() { block_barrier->arrive_and_wait(); }

static void atomicMin(unsigned long long* address, unsigned long long value) {
    std::atomic_ref<unsigned long long> cell(*address);
    for (auto old = cell.load(); value < old && !cell.compare_exchange_weak(old, value);) {}
}

#include "gray_walk.cu"

extern "C" void launch(u64 blocks, u64 threads, u64 start, const u64* directions, u64 n_directions,
                       u64 stretch, u64* least) {
    blockDim.x = threads;
    for (blockIdx.x = 0; blockIdx.x < blocks; ++blockIdx.x) {
        std::barrier<> barrier(threads);
        block_barrier = &barrier;
        std::vector<std::jthread> running;
        for (unsigned i = 0; i < threads; ++i) {
            running.emplace_back([=] {
                threadIdx.x = i;
                gray_walk(start, directions, n_directions, stretch, least);
            });
        }
    }
}
