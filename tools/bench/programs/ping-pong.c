// ping-pong.js with pthreads, on one CPU of the host.
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

static sem_t ping, pong;
static long rounds;

static void *answer(void *unused) {
  for (long round = 0; round < rounds; round++) {
    sem_wait(&ping);
    sem_post(&pong);
  }
  return unused;
}

int main(int count, char **words) {
  cpu_set_t one;
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  if (count != 2 || sched_setaffinity(0, sizeof one, &one) != 0) return 1;
  rounds = atol(words[1]);
  sem_init(&ping, 0, 0);
  sem_init(&pong, 0, 0);

  pthread_t partner;
  pthread_create(&partner, NULL, answer, NULL);
  for (long round = 0; round < rounds; round++) {
    sem_post(&ping);
    sem_wait(&pong);
  }
  pthread_join(partner, NULL);
  printf("%ld\n", rounds);
  return 0;
}
