import { closeStreamObject, type StreamObject } from "../../../os/streams";

export function DESTROY(object: StreamObject): void {
  if (!object.$closed && !object.$no_destroy) closeStreamObject(object);
}
