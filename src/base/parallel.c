/* A parallel for loop: each thread takes the next index from an atomic counter. */
#define _GNU_SOURCE /* NOLINT: for sched_getaffinity */
#include "billiards/base.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

/* Formulas are walked recursively, and some systems give a thread as little as 128 kB. */
enum { STACK_BYTES = 8 << 20 };

typedef struct {
    void (*task)(void *, size_t);
    void *context;
    size_t count;
    atomic_size_t next;
} TaskQueue;

static void (*thread_clean_up)(void);

void threads_clean_up_with(void (*clean_up)(void))
{
    thread_clean_up = clean_up;
}

int processor_count(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        count = CPU_COUNT(&allowed);
#endif
    return count > 1 ? (int)count : 1;
}

void workers_expect(const Workers *workers, double work)
{
    if (workers->progress)
        workers->progress(workers->context, work, 0);
}

void workers_advance(const Workers *workers, double work)
{
    if (workers->progress)
        workers->progress(workers->context, 0, work);
}

static void run_tasks(TaskQueue *queue)
{
    for (size_t i; (i = atomic_fetch_add(&queue->next, 1)) < queue->count;)
        queue->task(queue->context, i);
}

static void *run_thread(void *queue)
{
    run_tasks(queue);
    if (thread_clean_up)
        thread_clean_up();
    return NULL;
}

void parallel_for(int threads, size_t count, void (*task)(void *, size_t), void *context)
{
    TaskQueue queue = {task, context, count, 0};
    size_t wanted = (size_t)threads < count ? (size_t)threads : count;
    SCOPED(pointer_free) pthread_t *handles = allocate(wanted, sizeof *handles);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    /* If the system refuses a thread, those that did start do its share. */
    size_t started = 0;
    while (started + 1 < wanted &&
           pthread_create(&handles[started], &attributes, run_thread, &queue) == 0)
        started++;
    run_tasks(&queue);
    for (size_t i = 0; i < started; i++)
        pthread_join(handles[i], NULL);
    pthread_attr_destroy(&attributes);
}
