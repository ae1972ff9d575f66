// What 64-bit Linux defines. test/system-table.test.js checks it against the C headers.
import type { Layout, Platform } from "./platform";

const constants: Record<string, number> = {
  AT_EACCESS: 512, AT_EMPTY_PATH: 4096, AT_FDCWD: -100, AT_NO_AUTOMOUNT: 2048, AT_SYMLINK_FOLLOW: 1024, AT_SYMLINK_NOFOLLOW: 256,
  BUFSIZ: 8192, DN_ACCESS: 1, DN_ATTRIB: 32, DN_CREATE: 4, DN_DELETE: 8, DN_MODIFY: 2, DN_MULTISHOT: -2147483648, DN_RENAME: 16, EOF: -1,
  FD_CLOEXEC: 1, F_ADD_SEALS: 1033, F_DUPFD: 0, F_DUPFD_CLOEXEC: 1030, F_GETFD: 1, F_GETFL: 3, F_GETLEASE: 1025, F_GETLK: 5, F_GETLK64: 5,
  F_GETOWN: 9, F_GETOWN_EX: 16, F_GETPIPE_SZ: 1032, F_GETSIG: 11, F_GET_FILE_RW_HINT: 1037, F_GET_RW_HINT: 1035, F_GET_SEALS: 1034,
  F_NOTIFY: 1026, F_OFD_GETLK: 36, F_OFD_SETLK: 37, F_OFD_SETLKW: 38, F_OK: 0, F_RDLCK: 0, F_SEAL_FUTURE_WRITE: 16, F_SEAL_GROW: 4,
  F_SEAL_SEAL: 1, F_SEAL_SHRINK: 2, F_SEAL_WRITE: 8, F_SETFD: 2, F_SETFL: 4, F_SETLEASE: 1024, F_SETLK: 6, F_SETLK64: 6, F_SETLKW: 7,
  F_SETLKW64: 7, F_SETOWN: 8, F_SETOWN_EX: 15, F_SETPIPE_SZ: 1031, F_SETSIG: 10, F_SET_FILE_RW_HINT: 1038, F_SET_RW_HINT: 1036, F_UNLCK: 2,
  F_WRLCK: 1, LOCK_EX: 2, LOCK_NB: 4, LOCK_SH: 1, LOCK_UN: 8, O_ACCMODE: 3, O_APPEND: 1024, O_ASYNC: 8192, O_CLOEXEC: 524288, O_CREAT: 64,
  O_DIRECT: 16384, O_DIRECTORY: 65536, O_DSYNC: 4096, O_EXCL: 128, O_LARGEFILE: 0, O_NDELAY: 2048, O_NOATIME: 262144, O_NOCTTY: 256,
  O_NOFOLLOW: 131072, O_NONBLOCK: 2048, O_PATH: 2097152, O_RDONLY: 0, O_RDWR: 2, O_RSYNC: 1052672, O_SYNC: 1052672, O_TMPFILE: 4259840,
  O_TRUNC: 512, O_WRONLY: 1, R_OK: 4, SEEK_CUR: 1, SEEK_DATA: 3, SEEK_END: 2, SEEK_HOLE: 4, SEEK_SET: 0, STDERR_FILENO: 2, STDIN_FILENO: 0,
  STDOUT_FILENO: 1, S_IFBLK: 24576, S_IFCHR: 8192, S_IFDIR: 16384, S_IFIFO: 4096, S_IFLNK: 40960, S_IFMT: 61440, S_IFREG: 32768,
  S_IFSOCK: 49152, S_IREAD: 256, S_IRGRP: 32, S_IROTH: 4, S_IRUSR: 256, S_IRWXG: 56, S_IRWXO: 7, S_IRWXU: 448, S_ISGID: 1024,
  S_ISUID: 2048, S_ISVTX: 512, S_IWGRP: 16, S_IWOTH: 2, S_IWUSR: 128, S_IXGRP: 8, S_IXOTH: 1, S_IXUSR: 64, W_OK: 2, X_OK: 1, _IOFBF: 0,
  _IOLBF: 1, _IONBF: 2,

  FIONBIO: 21537, FIONREAD: 21531, TIOCGWINSZ: 21523,

  POLLERR: 8, POLLHUP: 16, POLLIN: 1, POLLNVAL: 32, POLLOUT: 4, POLLPRI: 2, POLLRDBAND: 128, POLLRDNORM: 64, POLLWRBAND: 512,
  POLLWRNORM: 256,

  FD_SETSIZE: 1024,

  EXIT_FAILURE: 1, EXIT_SUCCESS: 0, PRIO_PGRP: 1, PRIO_PROCESS: 0, PRIO_USER: 2, WCONTINUED: 8, WNOHANG: 1, WUNTRACED: 2,

  BUS_ADRALN: 1, BUS_ADRERR: 2, BUS_MCEERR_AO: 5, BUS_MCEERR_AR: 4, BUS_OBJERR: 3, CLD_CONTINUED: 6, CLD_DUMPED: 3, CLD_EXITED: 1,
  CLD_KILLED: 2, CLD_STOPPED: 5, CLD_TRAPPED: 4, FPE_FLTDIV: 3, FPE_FLTINV: 7, FPE_FLTOVF: 4, FPE_FLTRES: 6, FPE_FLTSUB: 8, FPE_FLTUND: 5,
  FPE_INTDIV: 1, FPE_INTOVF: 2, ILL_BADSTK: 8, ILL_COPROC: 7, ILL_ILLADR: 3, ILL_ILLOPC: 1, ILL_ILLOPN: 2, ILL_ILLTRP: 4, ILL_PRVOPC: 5,
  ILL_PRVREG: 6, POLL_ERR: 4, POLL_HUP: 6, POLL_IN: 1, POLL_MSG: 3, POLL_OUT: 2, POLL_PRI: 5, SIGABRT: 6, SIGALRM: 14, SIGBUS: 7,
  SIGCHLD: 17, SIGCONT: 18, SIGFPE: 8, SIGHUP: 1, SIGILL: 4, SIGINT: 2, SIGIO: 29, SIGKILL: 9, SIGPIPE: 13, SIGPROF: 27, SIGPWR: 30,
  SIGQUIT: 3, SIGRTMAX: 64, SIGRTMIN: 34, SIGSEGV: 11, SIGSTKFLT: 16, SIGSTOP: 19, SIGSYS: 31, SIGTERM: 15, SIGTRAP: 5, SIGTSTP: 20,
  SIGTTIN: 21, SIGTTOU: 22, SIGURG: 23, SIGUSR1: 10, SIGUSR2: 12, SIGVTALRM: 26, SIGWINCH: 28, SIGXCPU: 24, SIGXFSZ: 25, SIG_DFL: 0,
  SIG_ERR: -1, SIG_IGN: 1, SI_ASYNCIO: -4, SI_KERNEL: 128, SI_MESGQ: -3, SI_QUEUE: -1, SI_SIGIO: -5, SI_TIMER: -2, SI_TKILL: -6,
  SI_USER: 0, TRAP_BRANCH: 3, TRAP_BRKPT: 1, TRAP_HWBKPT: 4, TRAP_TRACE: 2,

  AF_ALG: 38, AF_APPLETALK: 5, AF_AX25: 3, AF_BLUETOOTH: 31, AF_CAN: 29, AF_IB: 27, AF_INET: 2, AF_INET6: 10, AF_IPX: 4, AF_KCM: 41,
  AF_KEY: 15, AF_LLC: 26, AF_LOCAL: 1, AF_MPLS: 28, AF_NETLINK: 16, AF_PACKET: 17, AF_PPPOX: 24, AF_RDS: 21, AF_TIPC: 30, AF_UNIX: 1,
  AF_UNSPEC: 0, AF_VSOCK: 40, AF_X25: 9, AF_XDP: 44, AI_ADDRCONFIG: 32, AI_ALL: 16, AI_CANONNAME: 2, AI_NUMERICHOST: 4,
  AI_NUMERICSERV: 1024, AI_PASSIVE: 1, AI_V4MAPPED: 8, ICMP_ADDRESS: 17, ICMP_DEST_UNREACH: 3, ICMP_ECHO: 8, ICMP_ECHOREPLY: 0,
  ICMP_FRAG_NEEDED: 4, ICMP_PARAMETERPROB: 12, ICMP_REDIRECT: 5, ICMP_SOURCE_QUENCH: 4, ICMP_TIMESTAMP: 13, ICMP_TIME_EXCEEDED: 11,
  INADDR_ANY: 0, INADDR_BROADCAST: -1, INADDR_LOOPBACK: 2130706433, INADDR_NONE: -1, INET6_ADDRSTRLEN: 46, INET_ADDRSTRLEN: 16,
  IPPROTO_ICMP: 1, IPPROTO_IP: 0, IPPROTO_IPV6: 41, IPPROTO_SCTP: 132, IPPROTO_TCP: 6, IPPROTO_UDP: 17, IPPROTO_UDPLITE: 136,
  IPTOS_LOWDELAY: 16, IPTOS_MINCOST: 2, IPTOS_RELIABILITY: 4, IPTOS_THROUGHPUT: 8, IPV6_ADDRFORM: 1, IPV6_ADD_MEMBERSHIP: 20,
  IPV6_AUTHHDR: 10, IPV6_DROP_MEMBERSHIP: 21, IPV6_DSTOPTS: 59, IPV6_HOPLIMIT: 52, IPV6_HOPOPTS: 54, IPV6_MTU: 24, IPV6_MTU_DISCOVER: 23,
  IPV6_MULTICAST_HOPS: 18, IPV6_MULTICAST_IF: 17, IPV6_MULTICAST_LOOP: 19, IPV6_PKTINFO: 50, IPV6_RECVERR: 25, IPV6_ROUTER_ALERT: 22,
  IPV6_RTHDR: 57, IPV6_UNICAST_HOPS: 16, IPV6_V6ONLY: 26, IP_ADD_MEMBERSHIP: 35, IP_ADD_SOURCE_MEMBERSHIP: 39, IP_BIND_ADDRESS_NO_PORT: 24,
  IP_BLOCK_SOURCE: 38, IP_DROP_MEMBERSHIP: 36, IP_DROP_SOURCE_MEMBERSHIP: 40, IP_FREEBIND: 15, IP_HDRINCL: 3, IP_MSFILTER: 41, IP_MTU: 14,
  IP_MTU_DISCOVER: 10, IP_MULTICAST_ALL: 49, IP_MULTICAST_IF: 32, IP_MULTICAST_LOOP: 34, IP_MULTICAST_TTL: 33, IP_NODEFRAG: 22,
  IP_OPTIONS: 4, IP_ORIGDSTADDR: 20, IP_PASSSEC: 18, IP_PKTINFO: 8, IP_PMTUDISC_DO: 2, IP_PMTUDISC_DONT: 0, IP_PMTUDISC_PROBE: 3,
  IP_PMTUDISC_WANT: 1, IP_RECVERR: 11, IP_RECVOPTS: 6, IP_RECVORIGDSTADDR: 20, IP_RECVTOS: 13, IP_RECVTTL: 12, IP_RETOPTS: 7,
  IP_ROUTER_ALERT: 5, IP_TOS: 1, IP_TRANSPARENT: 19, IP_TTL: 2, IP_UNBLOCK_SOURCE: 37, MCAST_EXCLUDE: 0, MCAST_INCLUDE: 1,
  MSG_CMSG_CLOEXEC: 1073741824, MSG_CONFIRM: 2048, MSG_COPY: 16384, MSG_CTRUNC: 8, MSG_DONTROUTE: 4, MSG_DONTWAIT: 64, MSG_EOR: 128,
  MSG_ERRQUEUE: 8192, MSG_EXCEPT: 8192, MSG_MORE: 32768, MSG_NOERROR: 4096, MSG_NOSIGNAL: 16384, MSG_OOB: 1, MSG_PEEK: 2, MSG_TRUNC: 32,
  MSG_WAITALL: 256, NI_DGRAM: 16, NI_MAXHOST: 1025, NI_MAXSERV: 32, NI_NAMEREQD: 8, NI_NOFQDN: 4, NI_NUMERICHOST: 1, NI_NUMERICSERV: 2,
  PF_INET: 2, PF_INET6: 10, PF_UNIX: 1, SCM_RIGHTS: 1, SHUT_RD: 0, SHUT_RDWR: 2, SHUT_WR: 1, SOCK_CLOEXEC: 524288, SOCK_DGRAM: 2,
  SOCK_NONBLOCK: 2048, SOCK_PACKET: 10, SOCK_RAW: 3, SOCK_RDM: 4, SOCK_SEQPACKET: 5, SOCK_STREAM: 1, SOL_IP: 0, SOL_SOCKET: 1,
  SOMAXCONN: 4096, SO_ACCEPTCONN: 30, SO_ATTACH_BPF: 50, SO_ATTACH_FILTER: 26, SO_ATTACH_REUSEPORT_CBPF: 51, SO_ATTACH_REUSEPORT_EBPF: 52,
  SO_BINDTODEVICE: 25, SO_BROADCAST: 6, SO_BSDCOMPAT: 14, SO_BUSY_POLL: 46, SO_DEBUG: 1, SO_DETACH_BPF: 27, SO_DETACH_FILTER: 27,
  SO_DOMAIN: 39, SO_DONTROUTE: 5, SO_ERROR: 4, SO_INCOMING_CPU: 49, SO_INCOMING_NAPI_ID: 56, SO_KEEPALIVE: 9, SO_LINGER: 13,
  SO_LOCK_FILTER: 44, SO_MARK: 36, SO_OOBINLINE: 10, SO_PASSCRED: 16, SO_PASSSEC: 34, SO_PEEK_OFF: 42, SO_PEERCRED: 17, SO_PEERSEC: 31,
  SO_PRIORITY: 12, SO_PROTOCOL: 38, SO_RCVBUF: 8, SO_RCVBUFFORCE: 33, SO_RCVLOWAT: 18, SO_RCVTIMEO: 20, SO_REUSEADDR: 2, SO_REUSEPORT: 15,
  SO_RXQ_OVFL: 40, SO_SELECT_ERR_QUEUE: 45, SO_SNDBUF: 7, SO_SNDBUFFORCE: 32, SO_SNDLOWAT: 19, SO_SNDTIMEO: 21, SO_TIMESTAMP: 29,
  SO_TIMESTAMPNS: 35, SO_TYPE: 3, TCP_CONGESTION: 13, TCP_CORK: 3, TCP_DEFER_ACCEPT: 9, TCP_INFO: 11, TCP_KEEPCNT: 6, TCP_KEEPIDLE: 4,
  TCP_KEEPINTVL: 5, TCP_LINGER2: 8, TCP_MAXSEG: 2, TCP_NODELAY: 1, TCP_QUICKACK: 12, TCP_SYNCNT: 7, TCP_USER_TIMEOUT: 18,
  TCP_WINDOW_CLAMP: 10, UDP_CORK: 1,

  CLOCKS_PER_SEC: 1000000, CLOCK_BOOTTIME: 7, CLOCK_MONOTONIC: 1, CLOCK_MONOTONIC_COARSE: 6, CLOCK_MONOTONIC_RAW: 4,
  CLOCK_PROCESS_CPUTIME_ID: 2, CLOCK_REALTIME: 0, CLOCK_REALTIME_COARSE: 5, CLOCK_THREAD_CPUTIME_ID: 3, ITIMER_PROF: 2, ITIMER_REAL: 0,
  ITIMER_VIRTUAL: 1, TIMER_ABSTIME: 1,

  E2BIG: 7, EACCES: 13, EADDRINUSE: 98, EADDRNOTAVAIL: 99, EAFNOSUPPORT: 97, EAGAIN: 11, EALREADY: 114, EBADE: 52, EBADF: 9, EBADFD: 77,
  EBADMSG: 74, EBADR: 53, EBADRQC: 56, EBADSLT: 57, EBUSY: 16, ECANCELED: 125, ECHILD: 10, ECHRNG: 44, ECOMM: 70, ECONNABORTED: 103,
  ECONNREFUSED: 111, ECONNRESET: 104, EDEADLK: 35, EDEADLOCK: 35, EDESTADDRREQ: 89, EDOM: 33, EDQUOT: 122, EEXIST: 17, EFAULT: 14,
  EFBIG: 27, EHOSTDOWN: 112, EHOSTUNREACH: 113, EIDRM: 43, EILSEQ: 84, EINPROGRESS: 115, EINTR: 4, EINVAL: 22, EIO: 5, EISCONN: 106,
  EISDIR: 21, EISNAM: 120, EKEYEXPIRED: 127, EKEYREJECTED: 129, EKEYREVOKED: 128, EL2HLT: 51, EL2NSYNC: 45, EL3HLT: 46, EL3RST: 47,
  ELIBACC: 79, ELIBBAD: 80, ELIBEXEC: 83, ELIBMAX: 82, ELIBSCN: 81, ELOOP: 40, EMEDIUMTYPE: 124, EMFILE: 24, EMLINK: 31, EMSGSIZE: 90,
  EMULTIHOP: 72, ENAMETOOLONG: 36, ENETDOWN: 100, ENETRESET: 102, ENETUNREACH: 101, ENFILE: 23, ENOBUFS: 105, ENODATA: 61, ENODEV: 19,
  ENOENT: 2, ENOEXEC: 8, ENOKEY: 126, ENOLCK: 37, ENOLINK: 67, ENOMEDIUM: 123, ENOMEM: 12, ENOMSG: 42, ENONET: 64, ENOPKG: 65,
  ENOPROTOOPT: 92, ENOSPC: 28, ENOSR: 63, ENOSTR: 60, ENOSYS: 38, ENOTBLK: 15, ENOTCONN: 107, ENOTDIR: 20, ENOTEMPTY: 39, ENOTSOCK: 88,
  ENOTSUP: 95, ENOTTY: 25, ENOTUNIQ: 76, ENXIO: 6, EOPNOTSUPP: 95, EOVERFLOW: 75, EPERM: 1, EPFNOSUPPORT: 96, EPIPE: 32, EPROTO: 71,
  EPROTONOSUPPORT: 93, EPROTOTYPE: 91, ERANGE: 34, EREMCHG: 78, EREMOTE: 66, EREMOTEIO: 121, ERESTART: 85, EROFS: 30, ESHUTDOWN: 108,
  ESOCKTNOSUPPORT: 94, ESPIPE: 29, ESRCH: 3, ESTALE: 116, ESTRPIPE: 86, ETIME: 62, ETIMEDOUT: 110, ETXTBSY: 26, EUCLEAN: 117, EUNATCH: 49,
  EUSERS: 87, EWOULDBLOCK: 11, EXDEV: 18, EXFULL: 54,

  EPOLLIN: 1, EPOLLOUT: 4, EPOLLERR: 8, EPOLLHUP: 16, EPOLLRDHUP: 8192, EPOLLET: -2147483648, EPOLLONESHOT: 1073741824,
  EPOLL_CLOEXEC: 524288, EPOLL_CTL_ADD: 1, EPOLL_CTL_DEL: 2, EPOLL_CTL_MOD: 3, EAI_AGAIN: -3, EAI_NONAME: -2, EAI_SYSTEM: -11,
  MADV_DOFORK: 11, MAP_ANONYMOUS: 32, MAP_PRIVATE: 2, PROT_EXEC: 4, PROT_READ: 1, PROT_WRITE: 2, PATH_MAX: 4096, SIG_SETMASK: 2,
  SIG_BLOCK: 0, EAI_INPROGRESS: -100, GAI_NOWAIT: 1, SIGEV_THREAD: 2,
};

const errorTexts = [
  "Success", "Operation not permitted", "No such file or directory", "No such process", "Interrupted system call", "Input/output error",
  "No such device or address", "Argument list too long", "Exec format error", "Bad file descriptor", "No child processes",
  "Resource temporarily unavailable", "Cannot allocate memory", "Permission denied", "Bad address", "Block device required",
  "Device or resource busy", "File exists", "Invalid cross-device link", "No such device", "Not a directory", "Is a directory",
  "Invalid argument", "Too many open files in system", "Too many open files", "Inappropriate ioctl for device", "Text file busy",
  "File too large", "No space left on device", "Illegal seek", "Read-only file system", "Too many links", "Broken pipe",
  "Numerical argument out of domain", "Numerical result out of range", "Resource deadlock avoided", "File name too long",
  "No locks available", "Function not implemented", "Directory not empty", "Too many levels of symbolic links", "Unknown error 41",
  "No message of desired type", "Identifier removed", "Channel number out of range", "Level 2 not synchronized", "Level 3 halted",
  "Level 3 reset", "Link number out of range", "Protocol driver not attached", "No CSI structure available", "Level 2 halted",
  "Invalid exchange", "Invalid request descriptor", "Exchange full", "No anode", "Invalid request code", "Invalid slot",
  "Unknown error 58", "Bad font file format", "Device not a stream", "No data available", "Timer expired", "Out of streams resources",
  "Machine is not on the network", "Package not installed", "Object is remote", "Link has been severed", "Advertise error",
  "Srmount error", "Communication error on send", "Protocol error", "Multihop attempted", "RFS specific error", "Bad message",
  "Value too large for defined data type", "Name not unique on network", "File descriptor in bad state", "Remote address changed",
  "Can not access a needed shared library", "Accessing a corrupted shared library", ".lib section in a.out corrupted",
  "Attempting to link in too many shared libraries", "Cannot exec a shared library directly",
  "Invalid or incomplete multibyte or wide character", "Interrupted system call should be restarted", "Streams pipe error",
  "Too many users", "Socket operation on non-socket", "Destination address required", "Message too long", "Protocol wrong type for socket",
  "Protocol not available", "Protocol not supported", "Socket type not supported", "Operation not supported",
  "Protocol family not supported", "Address family not supported by protocol", "Address already in use", "Cannot assign requested address",
  "Network is down", "Network is unreachable", "Network dropped connection on reset", "Software caused connection abort",
  "Connection reset by peer", "No buffer space available", "Transport endpoint is already connected",
  "Transport endpoint is not connected", "Cannot send after transport endpoint shutdown", "Too many references: cannot splice",
  "Connection timed out", "Connection refused", "Host is down", "No route to host", "Operation already in progress",
  "Operation now in progress", "Stale file handle", "Structure needs cleaning", "Not a XENIX named type file",
  "No XENIX semaphores available", "Is a named type file", "Remote I/O error", "Disk quota exceeded", "No medium found",
  "Wrong medium type", "Operation canceled", "Required key not available", "Key has expired", "Key has been revoked",
  "Key was rejected by service", "Owner died", "State not recoverable", "Operation not possible due to RF-kill",
  "Memory page has hardware error",
];

/** By the name of the C struct. A nested struct's members are named by their path. */
const layouts = {
  addrinfo: {
    size: 48,
    fields: {
      ai_flags: [0, "i32"], ai_family: [4, "i32"], ai_socktype: [8, "i32"], ai_protocol: [12, "i32"], ai_addrlen: [16, "i32"],
      ai_addr: [24, "i64"], ai_canonname: [32, "i64"], ai_next: [40, "i64"],
    },
  },
  epoll_event: { size: 12, fields: { events: [0, "i32"], "data.fd": [4, "i32"] } },
  flock: { size: 32, fields: { l_type: [0, "i16"], l_whence: [2, "i16"], l_start: [8, "i64"], l_len: [16, "i64"], l_pid: [24, "i32"] } },
  gaicb: { size: 56, fields: { ar_name: [0, "i64"], ar_service: [8, "i64"], ar_request: [16, "i64"], ar_result: [24, "i64"] } },
  group: { size: 32, fields: { gr_name: [0, "i64"], gr_passwd: [8, "i64"], gr_gid: [16, "i32"], gr_mem: [24, "i64"] } },
  itimerval: {
    size: 32,
    fields: { "it_interval.tv_sec": [0, "i64"], "it_interval.tv_usec": [8, "i64"], "it_value.tv_sec": [16, "i64"], "it_value.tv_usec": [24, "i64"] },
  },
  passwd: {
    size: 48,
    fields: {
      pw_name: [0, "i64"], pw_passwd: [8, "i64"], pw_uid: [16, "i32"], pw_gid: [20, "i32"], pw_gecos: [24, "i64"], pw_dir: [32, "i64"],
      pw_shell: [40, "i64"],
    },
  },
  pollfd: { size: 8, fields: { fd: [0, "i32"], events: [4, "i16"], revents: [6, "i16"] } },
  sigevent: { size: 64, fields: { "sigev_value.sival_int": [0, "i32"], sigev_notify: [12, "i32"], sigev_notify_function: [16, "i64"] } },
  sockaddr: { size: 16, fields: { sa_family: [0, "u16"] } },
  sockaddr_in: { size: 16, fields: { sin_family: [0, "u16"], sin_port: [2, "u16"], "sin_addr.s_addr": [4, "i32"] } },
  sockaddr_in6: {
    size: 28,
    fields: { sin6_family: [0, "u16"], sin6_port: [2, "u16"], sin6_flowinfo: [4, "i32"], sin6_addr: [8, 16], sin6_scope_id: [24, "i32"] },
  },
  sockaddr_storage: { size: 128, fields: { ss_family: [0, "u16"] } },
  sockaddr_un: { size: 110, fields: { sun_family: [0, "u16"], sun_path: [2, 108] } },
  timespec: { size: 16, fields: { tv_sec: [0, "i64"], tv_nsec: [8, "i64"] } },
  timeval: { size: 16, fields: { tv_sec: [0, "i64"], tv_usec: [8, "i64"] } },
  timezone: { size: 8, fields: { tz_minuteswest: [0, "i32"], tz_dsttime: [4, "i32"] } },
  tm: {
    size: 56,
    fields: {
      tm_sec: [0, "i32"], tm_min: [4, "i32"], tm_hour: [8, "i32"], tm_mday: [12, "i32"], tm_mon: [16, "i32"], tm_year: [20, "i32"],
      tm_wday: [24, "i32"], tm_yday: [28, "i32"], tm_isdst: [32, "i32"],
    },
  },
  tms: { size: 32, fields: { tms_utime: [0, "i64"], tms_stime: [8, "i64"], tms_cutime: [16, "i64"], tms_cstime: [24, "i64"] } },
} satisfies Record<string, Layout>;

export type StructName = keyof typeof layouts;

export const linuxX64: Platform = {
  constants,
  errorTexts,
  layouts,
  // push rdi; mov edi, [start + 65536]; mov rsi, rsp; mov edx, 4; mov eax, 1 (write); syscall; pop rdi; ret
  signalForwarder: "57 8b3df9ff0000 4889e6 ba04000000 b801000000 0f05 5f c3",
  // push rcx; mov eax, 28 (madvise); syscall; cmp eax, -22; je out; mov rdi, r8; mov rsi, r9; the same again; ret (to fork); out: pop rcx; ret
  forkWithAllPages: "51 b81c000000 0f05 83f8ea 7413 4c89c7 4c89ce b81c000000 0f05 83f8ea 7401 c3 59 c3",
};

export function linuxArm64(): Platform {
  return {
    constants: { ...constants, O_DIRECTORY: 0o40000, O_NOFOLLOW: 0o100000, O_DIRECT: 0o200000, O_TMPFILE: 0o20040000 },
    errorTexts,
    layouts: { ...layouts, epoll_event: { size: 16, fields: { events: [0, "i32"], "data.fd": [8, "i32"] } } },
    // str x0, [sp, -16]!; ldr w0, start + 65536; mov x1, sp; mov x2, 4; mov x8, 64 (write); svc 0; add sp, sp, 16; ret
    signalForwarder: "e00f1ff8 e0ff0718 e1030091 820080d2 080880d2 010000d4 ff430091 c0035fd6",
    // mov x8, 233 (madvise); svc 0; cmn w0, 22; b.eq out; mov x0, x4; mov x1, x5; svc 0; cmn w0, 22; b.eq out; br x3; out: ret
    forkWithAllPages: "281d80d2 010000d4 1f580031 e0000054 e00304aa e10305aa 010000d4 1f580031 40000054 60001fd6 c0035fd6",
  };
}
