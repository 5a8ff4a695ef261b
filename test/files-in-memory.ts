import { HostError } from "../src/machine/host.ts";

/** A host's `files` over a map of paths to bytes. Writes fail, part-way, once `room` bytes have been added. */
export function filesInMemory(initial = {}, room = Number.POSITIVE_INFINITY) {
  const contents = new Map(Object.entries(initial).map(([path, content]) => [path, Buffer.from(content)]));
  const open = (path, mode) => {
    if (mode[0] === "r" && !contents.has(path)) throw new HostError("no such file or directory", "ENOENT");
    if (mode.includes("x") && contents.has(path)) throw new HostError("file already exists", "EEXIST");
    if (mode[0] === "w" || !contents.has(path)) contents.set(path, Buffer.alloc(0));
    return {
      read: (into, position) => contents.get(path).subarray(position).copy(into),
      write(bytes, position) {
        const old = contents.get(path);
        const wanted = Math.max(old.length, position + bytes.length);
        const next = Buffer.concat([old], Math.min(wanted, old.length + room));
        room -= next.length - old.length;
        Buffer.from(bytes).copy(next.subarray(position));
        contents.set(path, next);
        if (next.length < wanted) throw new HostError("no space left on device", "ENOSPC");
      },
      size: () => contents.get(path).length,
      close() {},
    };
  };
  const replace = (path, content) => {
    if (content.length > room) throw new HostError("no space left on device", "ENOSPC");
    contents.set(path, Buffer.from(content));
  };
  return { open, replace, contents };
}
