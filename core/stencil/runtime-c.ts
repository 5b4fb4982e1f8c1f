/** The C that runs a queue of commands, on one thread or as a pipeline of tiles over several. */
import { C_EXPORT } from './emit-c';

export const MOST_THREADS = 16;

/**
 * Denormals are flushed only while commands run: JavaScript shares this thread, and must keep them.
 * A command whose function is 0 marks where a tile's step begins. Threads take the tiles in turn, and each
 * step waits until the tile before has finished the step that the mark names, which gives the results of one thread exactly.
 */
export const RUNTIME_SOURCE = `${C_EXPORT}
#ifdef __linux__
int madvise(void *, __SIZE_TYPE__, int);
#endif
EXPORT int vector_bits(void) {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) return 512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return 256;
#endif
  return 128;
}
EXPORT double locate(char *memory, double bytes) {
#ifdef __linux__
  enum { PAGE = 65536, MADV_HUGEPAGE = 14 };
  if (bytes > 2 * PAGE) madvise(memory + (-(address)memory & (PAGE - 1)), bytes - 2 * PAGE, MADV_HUGEPAGE);
#endif
  return (double)(address)memory;
}

#ifdef _WIN32
void *CreateThread(void *, address, void *(*)(void *), void *, unsigned, void *);
unsigned WaitForSingleObject(void *, unsigned);
int CloseHandle(void *), SwitchToThread(void);
#define START(thread, work, lane) (thread = CreateThread(0, 0, work, lane, 0, 0))
#define JOIN(thread) (WaitForSingleObject(thread, -1), CloseHandle(thread))
#define YIELD SwitchToThread
#else
int pthread_create(void **, const void *, void *(*)(void *), void *), pthread_join(void *, void **), sched_yield(void);
#define START(thread, work, lane) (!pthread_create(&thread, 0, work, lane))
#define JOIN(thread) pthread_join(thread, 0)
#define YIELD sched_yield
#endif

typedef struct __attribute__((aligned(128))) lane {
  const double *commands, *end;
  struct lane *all;
  void *thread;
  int index, count;
  long long reached;
} lane;
#define PLACE(tile, step) (((long long)(tile) << 32) + (long long)(step))

static void *run_lane(void *given) {
  lane *own = given;
  int count, mine = 1;
  while (!(count = __atomic_load_n(&own->all->count, __ATOMIC_ACQUIRE))) YIELD();
  const lane *before = own->all + (own->index + count - 1) % count;
#ifdef __x86_64__
  const unsigned saved = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(saved | 0x8040);
#else
  address saved;
  __asm__ volatile("mrs %0, fpcr" : "=r"(saved));
  __asm__ volatile("msr fpcr, %0" : : "r"(saved | 1 << 24));
#endif
  for (const double *command = own->commands; command < own->end; command += (int)command[0]) {
    if (command[1]) {
      if (mine) ((void (*)(const double *))(address)command[1])(command + 2);
    } else if ((mine = (int)command[2] % count == own->index)) {
      __atomic_store_n(&own->reached, PLACE(command[2] + 1, command[3]), __ATOMIC_RELEASE);
      while (__atomic_load_n(&before->reached, __ATOMIC_ACQUIRE) <= PLACE(command[2], command[4])) YIELD();
    }
  }
  __atomic_store_n(&own->reached, PLACE(1 << 30, 0), __ATOMIC_RELEASE);
#ifdef __x86_64__
  __builtin_ia32_ldmxcsr(saved);
#else
  __asm__ volatile("msr fpcr, %0" : : "r"(saved));
#endif
  return 0;
}

EXPORT void execute(double start, int length, int threads) {
  const double *first = (const double *)(address)start, *end = first + length, *marked = first;
  while (marked < end && marked[1]) marked += (int)marked[0];
  lane lanes[${MOST_THREADS}];
  lanes[0] = (lane){first, marked, lanes, 0, 0, 1, 0};
  run_lane(lanes);
  if (marked == end) return;
  int count = 1;
  for (int i = 0; i < threads; i++) lanes[i] = (lane){marked, end, lanes, 0, i, 0, 0};
  while (count < threads && START(lanes[count].thread, run_lane, lanes + count)) count++;
  __atomic_store_n(&lanes->count, count, __ATOMIC_RELEASE);
  run_lane(lanes);
  for (int i = 1; i < count; i++) JOIN(lanes[i].thread);
}
`;
