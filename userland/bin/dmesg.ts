// Prints the kernel's log.
import { readFile, STDOUT, write } from "sojourn";
import { main } from "../common/command.ts";

main({ name: "dmesg", summary: "Prints the kernel's log, each line with its time since boot." }, () => {
  write(STDOUT, readFile("/proc/log"));
  return 0;
});
