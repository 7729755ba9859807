/* Shares numbered tasks among threads. */
#include "billiards/base.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* Formulas are walked recursively, and some systems give a thread as little as 128 kB. */
enum { STACK_BYTES = 8 << 20 };

typedef struct {
    void (*task)(void *, size_t, int);
    void *context;
    size_t count;
    atomic_size_t next;
} Queue;

typedef struct {
    Queue *queue;
    int index;
    pthread_t thread;
} Worker;

int processor_count(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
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

static void *work(void *argument)
{
    const Worker *worker = argument;
    Queue *queue = worker->queue;
    for (size_t i; (i = atomic_fetch_add(&queue->next, 1)) < queue->count;)
        queue->task(queue->context, i, worker->index);
    return NULL;
}

void parallel_for(int threads, size_t count, void (*task)(void *, size_t, int), void *context)
{
    Queue queue = {task, context, count, 0};
    int wanted = (size_t)threads < count ? threads : (int)count;
    Worker *workers = allocate((size_t)wanted + 1, sizeof *workers);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    /* If the system refuses a thread, those that did start do its share. */
    int started = 1;
    for (; started < wanted; started++) {
        workers[started] = (Worker){.queue = &queue, .index = started};
        if (pthread_create(&workers[started].thread, &attributes, work, &workers[started]) != 0)
            break;
    }
    workers[0].queue = &queue;
    work(&workers[0]);
    for (int i = 1; i < started; i++)
        pthread_join(workers[i].thread, NULL);
    pthread_attr_destroy(&attributes);
    free(workers);
}
