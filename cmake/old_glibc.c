// What the C++ runtime and CaDiCaL use of a new glibc, written with what glibc 2.28 has.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

// Node always has threads.
char __libc_single_threaded = 0;

// On x86-64 and arm64 the kernel's structure is glibc's.
int stat(const char* path, struct stat* status) {
  return (int)syscall(SYS_newfstatat, AT_FDCWD, path, status, 0);
}

int fstat64(int file, struct stat64* status) { return (int)syscall(SYS_fstat, file, status); }

int pthread_cond_clockwait(pthread_cond_t* condition, pthread_mutex_t* mutex, clockid_t clock,
                           const struct timespec* end) {
  const long long kSecond = 1000000000;
  struct timespec now, real;
  clock_gettime(clock, &now);
  clock_gettime(CLOCK_REALTIME, &real);
  const long long until = (real.tv_sec + end->tv_sec - now.tv_sec) * kSecond + real.tv_nsec +
                          end->tv_nsec - now.tv_nsec;
  const struct timespec realEnd = {until / kSecond, until % kSecond};
  return pthread_cond_timedwait(condition, mutex, &realEnd);
}

struct Search {
  ElfW(Addr) address;
  void* frames;
};

static int visitObject(struct dl_phdr_info* object, size_t size, void* data) {
  (void)size;
  struct Search* search = data;
  int holdsAddress = 0;
  search->frames = NULL;
  for (int at = 0; at < object->dlpi_phnum; at++) {
    const ElfW(Phdr)* segment = &object->dlpi_phdr[at];
    const ElfW(Addr) start = object->dlpi_addr + segment->p_vaddr;
    if (segment->p_type == PT_GNU_EH_FRAME) search->frames = (void*)start;
    if (segment->p_type == PT_LOAD && search->address - start < segment->p_memsz) holdsAddress = 1;
  }
  return holdsAddress;
}

// For the unwinder, which reads only this field.
int _dl_find_object(void* address, struct dl_find_object* result) {
  struct Search search = {(ElfW(Addr))address, NULL};
  if (!dl_iterate_phdr(visitObject, &search) || !search.frames) return -1;
  *result = (struct dl_find_object){.dlfo_eh_frame = search.frames};
  return 0;
}
