import type { Str } from "#runtime";
import { type Address, openssl, succeededWith } from "../../../support/openssl/calls";
import { at, OPENSSL_INIT_SETTINGS, type Wrapper } from "../../../support/openssl/objects";

const newSettings = openssl<Address>("void *OPENSSL_INIT_new()");
const setFile = openssl("int OPENSSL_INIT_set_config_filename(void *, void *)");
const setFlags = openssl<void>("void OPENSSL_INIT_set_config_file_flags(void *, long)");
const setSection = openssl("int OPENSSL_INIT_set_config_appname(void *, void *)");

const create = (): Wrapper => OPENSSL_INIT_SETTINGS.own(newSettings());
export { create as new };

export const set_config_file_flags = (settings: Wrapper | null, flags: bigint): void => setFlags(at(settings, "$init"), flags);

export function set_config_filename(settings: Wrapper | null, file: Str | null): number {
  return succeededWith(file, "$filename", "set the configuration file", (text) => setFile(at(settings, "$init"), text));
}

export function set_config_appname(settings: Wrapper | null, name: Str | null): number {
  return succeededWith(name, "$name", "set the configuration section", (text) => setSection(at(settings, "$init"), text));
}
