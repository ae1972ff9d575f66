// Takes a port, a number of connections and of seconds. Each connection sends 64 bytes and waits for them. Prints the round trips made.
// It is in C so that the server, and not the client, sets the pace.
#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <time.h>

enum { MESSAGE_BYTES = 64, MOST_EVENTS = 256 };

static char message[MESSAGE_BYTES];

static void require(int holds, const char *action) {
  if (holds) return;
  perror(action);
  exit(1);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **args) {
  require(count == 4, "usage: echo-client PORT CONNECTIONS SECONDS");
  struct sockaddr_in address = { .sin_family = AF_INET, .sin_port = htons(atoi(args[1])), .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
  int poller = epoll_create1(0);
  for (int left = atoi(args[2]); left > 0; left--) {
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    require(connect(fd, (struct sockaddr *)&address, sizeof address) == 0, "connect");
    require(epoll_ctl(poller, EPOLL_CTL_ADD, fd, &(struct epoll_event){ .events = EPOLLIN, .data.fd = fd }) == 0, "epoll_ctl");
    require(send(fd, message, MESSAGE_BYTES, 0) == MESSAGE_BYTES, "send");
  }

  long trips = 0;
  struct epoll_event events[MOST_EVENTS];
  double end = now() + atof(args[3]);
  for (int open = atoi(args[2]); open > 0;) {
    int ready = epoll_wait(poller, events, MOST_EVENTS, -1);
    int is_over = now() >= end;
    for (int i = 0; i < ready; i++) {
      require(recv(events[i].data.fd, message, MESSAGE_BYTES, MSG_WAITALL) == MESSAGE_BYTES, "recv");
      if (is_over) {
        open--;
      } else {
        trips++;
        require(send(events[i].data.fd, message, MESSAGE_BYTES, 0) == MESSAGE_BYTES, "send");
      }
    }
  }
  printf("%ld\n", trips);
}
