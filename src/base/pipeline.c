/* A pipeline of three stages on any number of threads. No thread waits while there is work that it
 * could do, so one thread alone can run all stages. */
#include "billiards/base.h"

#include <pthread.h>
#include <stdlib.h>

struct Pipeline {
    PipelineStages stages;
    pthread_mutex_t lock; /* guards the fields below */
    pthread_cond_t changed;
    size_t produced, started, consumed; /* counts of items */
    bool *is_processed;                 /* for each slot */
    bool is_consuming, is_closed;
};

/* Called with the lock held, which it releases while the stage runs. */
static void run_stage(Pipeline *pipeline, void (*stage)(void *, size_t), size_t item)
{
    pthread_mutex_unlock(&pipeline->lock);
    if (stage)
        stage(pipeline->stages.context, item);
    pthread_mutex_lock(&pipeline->lock);
}

/* Consumes or processes one item, or else waits for a change. Called with the lock held. */
static void work_or_wait(Pipeline *pipeline)
{
    const PipelineStages *stages = &pipeline->stages;
    if (!pipeline->is_consuming && pipeline->is_processed[pipeline->consumed % stages->depth]) {
        pipeline->is_consuming = true;
        run_stage(pipeline, stages->consume, pipeline->consumed);
        pipeline->is_processed[pipeline->consumed++ % stages->depth] = false;
        pipeline->is_consuming = false;
    } else if (pipeline->started < pipeline->produced) {
        size_t item = pipeline->started++;
        run_stage(pipeline, stages->process, item);
        pipeline->is_processed[item % stages->depth] = true;
    } else {
        pthread_cond_wait(&pipeline->changed, &pipeline->lock);
        return;
    }
    pthread_cond_broadcast(&pipeline->changed);
}

void pipeline_push(Pipeline *pipeline)
{
    pthread_mutex_lock(&pipeline->lock);
    pipeline->produced++;
    pthread_cond_broadcast(&pipeline->changed);
    while (pipeline->produced - pipeline->consumed >= pipeline->stages.depth)
        work_or_wait(pipeline);
    pthread_mutex_unlock(&pipeline->lock);
}

/* The first task is handed out first, so no thread waits for a producer that has not begun. */
static void run_thread(void *context, size_t index)
{
    Pipeline *pipeline = context;
    if (index == 0)
        pipeline->stages.produce(pipeline->stages.context, pipeline);
    pthread_mutex_lock(&pipeline->lock);
    pipeline->is_closed |= index == 0;
    pthread_cond_broadcast(&pipeline->changed);
    while (!pipeline->is_closed || pipeline->consumed < pipeline->produced)
        work_or_wait(pipeline);
    pthread_mutex_unlock(&pipeline->lock);
}

void pipeline_run(int threads, PipelineStages stages)
{
    Pipeline pipeline = {stages, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                         .is_processed = allocate(stages.depth, sizeof(bool))};
    parallel_for(threads, (size_t)threads, run_thread, &pipeline);
    free(pipeline.is_processed);
}
