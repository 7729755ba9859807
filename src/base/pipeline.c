/* Shares tasks among threads while one of them is still making more. */
#include "billiards/base.h"

#include <pthread.h>

struct Feed {
    void (*make)(void *, Feed *, int);
    void (*task)(void *, size_t, int);
    void *context;
    pthread_mutex_t lock; /* of the three below */
    pthread_cond_t changed;
    size_t ready;
    bool closed;
};

static void change(Feed *feed, size_t more, bool closes)
{
    pthread_mutex_lock(&feed->lock);
    feed->ready += more;
    feed->closed = closes;
    pthread_cond_broadcast(&feed->changed);
    pthread_mutex_unlock(&feed->lock);
}

void feed_add(Feed *feed)
{
    change(feed, 1, false);
}

/* False if there will be no such task. */
static bool wait_for(Feed *feed, size_t index)
{
    pthread_mutex_lock(&feed->lock);
    while (index >= feed->ready && !feed->closed)
        pthread_cond_wait(&feed->changed, &feed->lock);
    bool is_ready = index < feed->ready;
    pthread_mutex_unlock(&feed->lock);
    return is_ready;
}

/* The making is handed out first, so no thread waits for one that has not begun. */
static void make_or_do(void *context, size_t index, int worker)
{
    Feed *feed = context;
    if (index == 0) {
        feed->make(feed->context, feed, worker);
        change(feed, 0, true);
    } else if (wait_for(feed, index - 1)) {
        feed->task(feed->context, index - 1, worker);
    }
}

void parallel_feed(int threads, size_t most, void (*make)(void *, Feed *, int),
                   void (*task)(void *, size_t, int), void *context)
{
    Feed feed = {.make = make, .task = task, .context = context};
    pthread_mutex_init(&feed.lock, NULL);
    pthread_cond_init(&feed.changed, NULL);
    parallel_for(threads, most + 1, make_or_do, &feed);
    pthread_cond_destroy(&feed.changed);
    pthread_mutex_destroy(&feed.lock);
}
