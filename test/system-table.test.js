// The platform's table says what this machine's C headers say.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { linuxArm64, linuxX64 } from "../runtime/lib/os/linux.ts";
import { folderWith } from "./support/spvm.js";

const HEADERS = `errno fcntl grp limits netdb poll pwd signal stddef stdio stdlib string time unistd netinet/in netinet/ip netinet/ip_icmp
  netinet/tcp netinet/udp sys/epoll sys/file sys/ioctl sys/mman sys/msg sys/resource sys/select sys/socket sys/stat sys/time sys/times sys/un sys/wait`;
const SIZES = { i16: 2, u16: 2, i32: 4, i64: 8 };

test.runIf(process.platform === "linux")("constants, struct layouts and error texts match C's", () => {
  const { constants, layouts, errorTexts } = process.arch === "arm64" ? linuxArm64() : linuxX64;
  const numbers = [
    ...Object.entries(constants),
    ...Object.entries(layouts).flatMap(([name, { size, fields }]) => [
      [`sizeof(struct ${name})`, size],
      ...Object.entries(fields).flatMap(([field, [offset, kind]]) =>
        [[`offsetof(struct ${name}, ${field})`, offset], [`sizeof(((struct ${name} *)0)->${field})`, SIZES[kind] ?? kind]]),
    ]),
  ];
  const cwd = folderWith({
    "table.c": `#define _GNU_SOURCE
      ${HEADERS.split(/\s+/).map((header) => `#include <${header}.h>`).join("\n")}
      int main(void) {
        ${numbers.map(([expression]) => `printf("%s %d\\n", "${expression}", (int)(long)(${expression}));`).join("\n")}
        for (int number = 0; number < ${errorTexts.length}; number++) puts(strerror(number));
      }`,
  });
  execFileSync("cc", ["table.c", "-o", "table"], { cwd });
  const lines = execFileSync(path.join(cwd, "table"), { encoding: "utf8" }).trimEnd().split("\n");
  expect([...numbers.map((pair) => pair.join(" ")), ...errorTexts]).toEqual(lines);
});
